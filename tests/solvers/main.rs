//! Every solver against known answers, against the others, and against plain geometry.

mod agreement;
mod contenders;
mod families;
mod forgeries;
mod guarantee;
mod hand_overs;
mod known_answers;
mod no_overlap;
mod outcome;
mod progress;
mod sorting;
mod strategies;
mod walls;
