// Timing and tables for the benchmark programs.

#ifndef BENCH_MEASURE_HPP
#define BENCH_MEASURE_HPP

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <string>
#include <vector>

using Job = std::function<void()>;

inline void require(bool holds, const std::string &what) {
  if (holds) return;
  std::fprintf(stderr, "failed: %s\n", what.c_str());
  std::exit(EXIT_FAILURE);
}

inline double seconds(const Job &job) {
  using Clock = std::chrono::steady_clock;
  const auto begin = Clock::now();
  job();
  return std::chrono::duration<double>(Clock::now() - begin).count();
}

// The least time of each job. They take turns, so a busy spell of the machine falls on all of them, and a
// turn repeats a short job, so each is measured with its data in cache.
inline std::vector<double> best_times(const std::vector<Job> &jobs, double each = 0.3) {
  std::vector<double> best(jobs.size(), 1e30);
  double total = 0;
  for (int turn = 0; turn < 3 || total < each * jobs.size(); turn++)
    for (size_t i = 0; i < jobs.size(); i++)
      for (double spent = 0; spent < each / 30;) {
        const double time = seconds(jobs[i]);
        best[i] = std::min(best[i], time);
        spent += time;
        total += time;
      }
  return best;
}

// The least times of equally many runs of each job: enough that the clock can tell the time of the first.
inline std::vector<double> repeated_times(std::vector<Job> jobs, double each) {
  jobs[0]();
  const size_t repeats = 1 + 2e-5 / seconds(jobs[0]);
  for (Job &job : jobs)
    job = [repeats, once = job] {
      for (size_t i = 0; i < repeats; i++) once();
    };
  return best_times(jobs, each);
}

inline double peak_bytes() {
  rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

// What a job adds to the resident memory at most. It runs in a child, so the caller should keep no spare
// buffers yet.
inline double added_bytes(const Job &job) {
  int ends[2];
  double added = 0;
  require(pipe(ends) == 0, "a pipe opens");
  if (fork() == 0) {
    const double before = peak_bytes();
    job();
    added = peak_bytes() - before;
    _exit(write(ends[1], &added, sizeof added) != sizeof added);
  }
  close(ends[1]);
  require(read(ends[0], &added, sizeof added) == sizeof added && wait(nullptr) > 0, "the child reports");
  close(ends[0]);
  return added;
}

// A table cell: text, a whole number, or a measurement with about three digits.
struct Cell {
  std::string text;
  Cell(const char *words) : text(words) {}
  Cell(std::string words) : text(std::move(words)) {}
  Cell(size_t count) : text(std::to_string(count)) {}
  Cell(int count) : text(std::to_string(count)) {}
  Cell(double value) {
    int decimals = 0;
    for (double scaled = value; scaled > 0 && scaled < 99.5 && decimals < 6; scaled *= 10) decimals++;
    char digits[32];
    std::snprintf(digits, sizeof digits, "%.*f", decimals, value);
    text = digits;
  }
};

// Prints Markdown, and writes the same rows to NAME.tsv for the plots.
class Table {
 public:
  Table(const std::string &name, const char *title, const std::vector<Cell> &heads) : file(name + ".tsv") {
    std::printf("\n%s\n\n", title);
    row(heads);
    for (size_t i = 0; i < heads.size(); i++) std::printf("| --- ");
    std::puts("|");
  }

  void row(const std::vector<Cell> &cells) {
    for (const Cell &cell : cells) {
      std::printf("| %s ", cell.text.c_str());
      file << cell.text << (&cell == &cells.back() ? '\n' : '\t');
    }
    std::puts("|");
    std::fflush(stdout);
  }

 private:
  std::ofstream file;
};

#endif
