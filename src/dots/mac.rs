#![allow(unsafe_code)]
use crate::field::accumulator::Accumulator;
pub trait Mac {
    fn mac(&mut self, a: u64, b: u64);
    fn msub(&mut self, a: u64, b: u64);
    fn mac2(&mut self, a: u64, b: u64);
}
impl Mac for Accumulator {
    #[inline(always)]
    fn mac(&mut self, a: u64, b: u64) {
        let p = u128::from(a) * u128::from(b);
        let [low, middle, top] = &mut self.0;
        // SAFETY: registers only.
        unsafe {
            std::arch::asm!("add {}, {a}", "adc {}, {b}", "adc {}, 0", inout(reg) *low, inout(reg) *middle, inout(reg) *top, a = in(reg) p as u64, b = in(reg) (p >> 64) as u64, options(nomem, nostack))
        }
    }
    #[inline(always)]
    fn msub(&mut self, a: u64, b: u64) {
        let p = u128::from(a) * u128::from(b);
        let [low, middle, top] = &mut self.0;
        // SAFETY: registers only.
        unsafe {
            std::arch::asm!("sub {}, {a}", "sbb {}, {b}", "sbb {}, 0", inout(reg) *low, inout(reg) *middle, inout(reg) *top, a = in(reg) p as u64, b = in(reg) (p >> 64) as u64, options(nomem, nostack))
        }
    }
    #[inline(always)]
    fn mac2(&mut self, a: u64, b: u64) {
        let p = u128::from(a) * u128::from(b);
        let [low, middle, _] = &mut self.0;
        // SAFETY: registers only.
        unsafe {
            std::arch::asm!("add {}, {a}", "adc {}, {b}", inout(reg) *low, inout(reg) *middle, a = in(reg) p as u64, b = in(reg) (p >> 64) as u64, options(nomem, nostack))
        }
    }
}
