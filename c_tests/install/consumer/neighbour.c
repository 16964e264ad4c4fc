/* Someone else's library, with a name that BPAS has too. */

void swap(int *a, int *b) {
  int old = *a;
  *a = *b;
  *b = old;
}

void reverse_pair(int pair[2]) { swap(pair, pair + 1); }
