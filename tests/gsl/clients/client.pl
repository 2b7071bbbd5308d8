# Math::GSL, which loads libgsl in a scope of its own after the program has started.
use strict;
use warnings;
use Math::GSL::Errno qw(:all);
use Math::GSL::Integration qw(:all);
use Math::GSL::SF qw(gsl_sf_log);

gsl_set_error_handler_off();
my $space = gsl_integration_workspace_alloc(99);
my ($status, $value) = gsl_integration_qags(sub { 1 / sqrt $_[0] }, 0, 1, 0, 1e-8, 99, $space);
die "qags gave $status, $value" if $status || abs($value - 2) > 2e-8;
printf "%.17g on %d intervals\n", $value, $space->swig_size_get;

($status) = gsl_integration_qags(sub { $_[0]**-2 }, 0, 1, 0, 1e-8, 99, $space);
die "a divergent integral gave $status" if $status != $GSL_EDIVERGE;
print gsl_strerror($status), "\n", gsl_sf_log(-1), "\n";
