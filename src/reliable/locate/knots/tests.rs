mod extrapolant;
mod lattice;
mod search;
mod straddle;
