// Part of <bpas/native.hpp>: threads, memory and progress.

#ifndef BPAS_NATIVE_SETTINGS_HPP
#define BPAS_NATIVE_SETTINGS_HPP

#include <exception>
#include <functional>
#include <utility>

#include "error.hpp"

namespace bpas {

// Sets how many threads a call may use, the caller's included; 0 means every core.
inline void set_num_threads(size_t n) { check(bpas_set_num_threads(n)); }
inline size_t num_threads() { return bpas_num_threads(); }

// The instruction set in use: "avx512", "avx2" or "portable".
inline std::string backend() { return bpas_backend(); }

// The version of the library that is running, as "major.minor.patch".
inline std::string version() { return bpas_version(); }

// Frees the temporaries, cached tables and threads that the library keeps between calls.
inline void release_memory() { bpas_release_memory(); }

// Hears that `done` of at most `total` steps of a stage are done, and returns whether to go on. `total` is 0 if it is unknown.
using ProgressCallback = std::function<bool(const char *stage, size_t done, size_t total)>;

namespace detail {

// This thread's progress callback while it lives. Afterwards the enclosing one serves again.
class Watch {
 public:
  explicit Watch(ProgressCallback callback) : callback_(std::move(callback)), outer_(innermost()) { install(this); }
  Watch(const Watch &) = delete;
  Watch &operator=(const Watch &) = delete;
  ~Watch() { install(outer_); }

  void rethrow_from_callback() const {
    if (thrown_) std::rethrow_exception(thrown_);
  }

 private:
  static Watch *&innermost() {
    static thread_local Watch *watch = nullptr;
    return watch;
  }

  static void install(Watch *watch) {
    innermost() = watch;
    bpas_set_progress_callback(watch ? report : nullptr, watch);
  }

  // No exception may pass through the library, so one from the callback stops the call and waits here.
  static int report(void *context, const char *stage, size_t done, size_t total) {
    Watch &watch = *static_cast<Watch *>(context);
    try {
      return !watch.callback_(stage, done, total);
    } catch (...) {
      watch.thrown_ = std::current_exception();
      return 1;
    }
  }

  ProgressCallback callback_;
  Watch *outer_;
  std::exception_ptr thrown_;
};

}  // namespace detail

// Returns body(), and meanwhile reports this thread's long calls to the callback. If that returns false, the call throws an
// Error with the status BPAS_ERR_CANCELLED. If it throws, the call stops and its exception leaves with_progress.
template <class Body>
auto with_progress(ProgressCallback callback, Body &&body) -> decltype(body()) {
  detail::Watch watch(std::move(callback));
  try {
    return body();
  } catch (const Error &error) {
    if (error.status() == BPAS_ERR_CANCELLED) watch.rethrow_from_callback();
    throw;
  }
}

}  // namespace bpas

#endif  // BPAS_NATIVE_SETTINGS_HPP
