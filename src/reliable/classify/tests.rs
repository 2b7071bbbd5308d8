mod diagnosis;
mod outliers;
mod roughness;
