mod approach;
mod breakdown;
mod power_law;
mod ray;
