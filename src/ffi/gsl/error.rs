//! Status codes, and the route to the program's error handler.
