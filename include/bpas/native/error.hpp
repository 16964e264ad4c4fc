// Part of <bpas/native.hpp>: its exception.

#ifndef BPAS_NATIVE_ERROR_HPP
#define BPAS_NATIVE_ERROR_HPP

#include <stdexcept>
#include <string>

#include "../native.h"

namespace bpas {

// A refused call. what() names the call and the cause.
class Error : public std::runtime_error {
 public:
  Error(bpas_status status, const std::string &cause) : std::runtime_error(cause), status_(status) {}

  bpas_status status() const noexcept { return status_; }

 private:
  bpas_status status_;
};

// Throws the Error of a C call that has failed.
inline void check(bpas_status status) {
  if (status != BPAS_OK) throw Error(status, bpas_last_error());
}

}  // namespace bpas

#endif  // BPAS_NATIVE_ERROR_HPP
