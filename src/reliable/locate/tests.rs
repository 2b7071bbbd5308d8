mod border;
mod magnify;
mod noise;
mod scan;
mod spot;
