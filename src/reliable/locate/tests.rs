mod border;
mod magnify;
mod noise;
mod scan;
mod spectrum;
mod spot;
mod waves;
