/* vm/watch/report.h: --report, one HTML page that plays the run. The page itself is in page/. */
#pragma once
#include "vm/watch/hang.h"
#include <stdio.h>

/* Starts reading the story. */
void report_begin(void);

/* The latest one is shown. */
void report_add_diagnosis(const Diagnosis *diagnosis);

/* Call between two lines of the story. */
void report_write(FILE *file);
