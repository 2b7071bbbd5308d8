mod approach;
mod breakdown;
mod extrapolation;
mod power_law;
mod ray;
