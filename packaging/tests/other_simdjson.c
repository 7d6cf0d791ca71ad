/* For the test of loading: stands for a host that exports another version of simdjson, which must never be called. */
#include <stdlib.h>

void active_implementation(void) __asm__("_ZN8simdjson25get_active_implementationEv");
void available_implementations(void) __asm__("_ZN8simdjson29get_available_implementationsEv");

void active_implementation(void) { abort(); }
void available_implementations(void) { abort(); }
