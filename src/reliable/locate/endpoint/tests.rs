mod approach;
mod breakdown;
mod extrapolation;
mod logarithm;
mod noisy;
mod power_law;
mod ray;
