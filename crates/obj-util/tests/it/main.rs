//! The tests of obj-util, in one binary.

mod cases;
mod compare;
mod depth;
mod diff;
mod errors;
mod flatten;
mod merge;
mod object_analyzr;
mod object_iteration;
mod objectivize;
mod patch;
mod paths;
mod support;
mod uber_objects;
