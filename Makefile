# The targets of curl's tests/Makefile, around runtests. TFLAGS adds flags and a selection:
#   make test TFLAGS='-j8 1 to 50'

RUNTESTS = out/runtests

test quiet-test: MODE = -a -s
am-test: MODE = -a -am
ci-test: MODE = -a -p '~flaky' '~timing-dependent' -r --retry=5 -j
full-test: MODE = -a -p -r
nonflaky-test: MODE = -a -p '!flaky' '!timing-dependent'
torture-test: MODE = -a -t -j
event-test: MODE = -a -e

TESTS = test quiet-test am-test ci-test full-test nonflaky-test torture-test event-test

.PHONY: all check clean $(TESTS)

all:
	./build.sh

# This project's data folder is a suite for any curl, so valgrind is off unless TFLAGS names one to examine.
$(TESTS): all
	$(RUNTESTS) $(MODE) $(if $(filter -c,$(TFLAGS)),,-n) $(TFLAGS)

check:
	./build.sh test

clean:
	rm -rf artifacts out
