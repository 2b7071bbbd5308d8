# Tests of QUADREL_MODE, on programs written for GSL and QUADPACK.

AUDIT := build/audit
AUDIT_SCRIPTS := $(addprefix test-audit-,behaviour errors isolation loader)
AUDIT_TESTS := $(addprefix test-audit-,gsl double single) $(AUDIT_SCRIPTS)
TESTS += $(AUDIT_TESTS)
.PHONY: test-audit $(AUDIT_TESTS)

test-audit: $(AUDIT_TESTS)

test-audit-gsl: $(AUDIT)/families-gsl $(LIB)/libquadrel_gsl.so
	tests/audit/families gsl env LD_PRELOAD=$(LIB)/libquadrel_gsl.so $<

test-audit-double test-audit-single: test-audit-%: $(AUDIT)/%/families
	tests/audit/families $* $<

$(AUDIT_SCRIPTS): test-audit-%: $(addprefix $(LIB)/libquadrel_,gsl.so gsl.a quadpack.so quadpack.a)
	COMPILE_C='$(COMPILE_C)' COMPILE_CXX='$(COMPILE_CXX)' tests/audit/$*

audit-flags.single := -DSINGLE

$(AUDIT)/double/cases.o $(AUDIT)/single/cases.o: $(AUDIT)/%/cases.o: tests/audit/cases.c \
    tests/audit/cases.h tests/c/check.h
	mkdir -p $(@D)
	$(COMPILE_C) $(audit-flags.$*) -c $< -o $@

$(AUDIT)/families-gsl: tests/audit/families.c $(AUDIT)/double/cases.o
	$(COMPILE_C) $^ -o $@ -lgsl -lm

$(AUDIT)/%/families: tests/audit/families.F90 $(AUDIT)/%/cases.o $(LIB)/libquadrel_quadpack.a
	$(COMPILE_FORTRAN) $(audit-flags.$*) -J$(@D) $^ -o $@
