//! Files that are easily misread, damaged or lost.
