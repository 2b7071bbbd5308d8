//! The two precisions that the classic algorithms run in.
