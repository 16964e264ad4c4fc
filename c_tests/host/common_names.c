/* A host's function that has the name of one of ours does not take its place inside the library. */

#define addition unused_addition
#define addition_big_elements unused_addition_big_elements
#include "job.h"
#undef addition
#undef addition_big_elements

void addition(void) { abort(); }
void addition_big_elements(void) { abort(); }

int main(void) {
  sfixn x[2] = {3, 1}, y[2] = {2, 1};
  BigPrimeFieldAddition(x, y, 2, 4);
  CHECK(x[0] == 1 && x[1] == 3);
  addition_big_elements_v0((usfixn64 *)x, (usfixn64 *)y, 2, 4);
  CHECK(x[0] == 2 && x[1] == 0);
  return 0;
}
