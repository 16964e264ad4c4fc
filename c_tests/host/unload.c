/* Usage: unload PLUGIN
 * Short-lived threads load, use and unload the library, which this program is not linked with. */

/* The one call that CHECK makes. */
#define bpas_last_error no_last_error

#include "job.h"

#include <dlfcn.h>

const char *no_last_error(void) { return ""; }

static void *visit(void *path) {
  void (*run)(void), *plugin = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!plugin) fprintf(stderr, "%s\n", dlerror());
  CHECK(plugin && (*(void **)&run = dlsym(plugin, "plugin_run")));
  run();
  CHECK(dlclose(plugin) == 0);
  return NULL;
}

/* A joined thread can stay listed for a moment. */
static int settles_at(size_t threads) {
  for (int tries = 0; tries < 10000 && thread_count() != threads; tries++) usleep(1000);
  return thread_count() == threads;
}

int main(int argc, char **argv) {
  CHECK(argc == 2 && !dlsym(RTLD_DEFAULT, "bpas_fft"));
  for (int round = 0; round < 200; round++) {
    finish(start(visit, argv[1]));
    CHECK(settles_at(3));
  }
  /* The library's fork handlers are still registered. */
  pid_t child = fork_watched();
  visit(argv[1]);
  return child ? exit_code(child) : 0;
}
