//! Balls, cubes, boxes and caps against models that share no code with them.

mod agreement;
mod balls_and_cubes;
mod caps;
mod model;
mod palette;
mod rects;
mod refusals;
#[cfg(feature = "serde")]
mod stored;
mod wrapped_rects;
