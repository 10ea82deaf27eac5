//! Flats, spheres and quadrics.
