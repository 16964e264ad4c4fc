/* An executable that names a global of the library may hold its own copy of it, which the library must use.
 * This is built with and without position-independent code, for which the linker copies differently. */

#include "support/check.h"

int main(void) {
  const usfixn64 r = p_list_2[0].radix;
  usfixn64 p1, p2, x[4] = {r - 1, r - 1, r - 1, r - 1}, v[2] = {25, 0};
  CHECK(!t_lhc_data_global.radix && !t_crt_data_global_ptr && !global_P1 && !global_K2_inv);

  get_proper_conv_p1p2(&p1, &p2, p_list_2[0]);
  init_fft_based_bigint_mult(p1, p2, 4);
  init_gfpf_mult_data(&t_crt_data_global, &t_lhc_data_global, r, p1, p2);
  CHECK(t_crt_data_global_ptr == &t_crt_data_global && t_lhc_data_global_ptr == &t_lhc_data_global);
  CHECK(global_P1->p == p1 && global_P2->p == p2 && t_crt_data_global.p2 == p2);
  CHECK(global_conv_theta1[2] == global_conv_omega1[1] && global_conv_theta2[2] == global_conv_omega2[1]);
  CHECK(mult_ab_mod_p(global_conv_omega1[1], global_conv_omega1_inv[1], global_P1) == global_conv_theta1[0]);
  CHECK(mult_ab_mod_p(global_conv_omega2[1], global_conv_omega2_inv[1], global_P2) == global_conv_theta2[0]);
  CHECK(global_conv_theta1_inv[0] == global_K1_inv && mult_ab_mod_p(global_K1_inv, 4, global_P1) == 1);
  CHECK(global_conv_theta2_inv[0] == global_K2_inv && mult_ab_mod_p(global_K2_inv, 4, global_P2) == 1);

  GFPFMultiplication(x, x, 4, &t_crt_data_global, &t_lhc_data_global);
  CHECK(x[0] == 4 && x[1] == 0 && x[2] == 0 && x[3] == 0);
  t_lhc_data_global.radix = 7;
  div_by_const_R_ptr(v);
  CHECK(v[0] == 4 && v[1] == 3);

  clear_fft_based_bigint_mult_data();
  CHECK(!global_P1 && !global_conv_theta2);
  return 0;
}
