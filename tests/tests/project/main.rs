//! Checks of the project as a whole: the manual's links and promises, and the earlier releases.

mod generated;
mod links;
mod released;
mod releasing;
