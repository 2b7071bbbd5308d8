//! libquadrel_quadpack: QUADPACK's routines, with gfortran's calling convention.
