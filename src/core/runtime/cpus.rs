//! The CPUs of the process. Linux keeps only a mask for each thread, and the caller's may be pinned.

use super::libc_calls::Uncancellable;
use std::ffi::{CStr, c_int, c_void};
use std::{env, fs, mem, thread};

/// As many CPUs as a kernel can be built for.
const MASK_WORDS: usize = 8192 / 64;
const CALLER: libc::pid_t = 0;
const BINDING_VARIABLES: [&str; 4] = ["OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"];

#[derive(Clone, PartialEq)]
struct Mask([u64; MASK_WORDS]);

impl Mask {
    const EMPTY: Self = Self([0; MASK_WORDS]);

    fn of_thread(thread: libc::pid_t) -> Option<Self> {
        let mut mask = Self::EMPTY;
        // SAFETY: the size passed is the size of the mask.
        let status =
            unsafe { libc::sched_getaffinity(thread, size_of::<Self>(), mask.0.as_mut_ptr().cast()) };
        (status == 0).then_some(mask)
    }

    fn of_cpus(cpus: &[c_int]) -> Self {
        let mut mask = Self::EMPTY;
        for cpu in cpus.iter().map(|&cpu| cpu as usize).filter(|&cpu| cpu < 64 * MASK_WORDS) {
            mask.0[cpu / 64] |= 1 << (cpu % 64);
        }
        mask
    }

    fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    fn impose_on_caller(&self) {
        if Self::of_thread(CALLER).as_ref() != Some(self) {
            // SAFETY: the size passed is the size of the mask. A refusal leaves the mask as it was.
            unsafe { libc::sched_setaffinity(CALLER, size_of::<Self>(), self.0.as_ptr().cast()) };
        }
    }
}

fn thread_masks() -> impl Iterator<Item = Mask> {
    let entries = fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
    let listed = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    // The main thread is known without /proc. In a /proc of another pid namespace, the numbers are not ours.
    let main = std::process::id() as libc::pid_t;
    // SAFETY: the signal 0 sends nothing; the call only tells whether the thread is in this process.
    let is_ours =
        move |&thread: &libc::pid_t| unsafe { libc::syscall(libc::SYS_tgkill, main, thread, 0) == 0 };
    listed.filter(is_ours).chain([main]).filter_map(Mask::of_thread)
}

/// The places to which the host's OpenMP binds threads. OpenMP may have pinned the only thread before `main`, and
/// its places are then the only trace of the mask that the process started with.
fn openmp_places() -> Option<impl Iterator<Item = Mask>> {
    BINDING_VARIABLES.iter().find_map(env::var_os)?;
    let find = |name: &CStr| {
        // SAFETY: the name is a C string.
        Some(unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) }).filter(|f| !f.is_null())
    };
    // SAFETY: these are the signatures of OpenMP 4.5.
    let (count, size, list) = unsafe {
        (
            mem::transmute::<*mut c_void, extern "C" fn() -> c_int>(find(c"omp_get_num_places")?),
            mem::transmute::<*mut c_void, extern "C" fn(c_int) -> c_int>(find(c"omp_get_place_num_procs")?),
            mem::transmute::<*mut c_void, unsafe extern "C" fn(c_int, *mut c_int)>(find(
                c"omp_get_place_proc_ids",
            )?),
        )
    };
    Some((0..count()).map(move |place| {
        let mut cpus = vec![-1; size(place).max(0) as usize];
        // SAFETY: there is room for every CPU of the place.
        unsafe { list(place, cpus.as_mut_ptr()) };
        Mask::of_cpus(&cpus)
    }))
}

/// The CPUs of all threads, and those of OpenMP's places while a thread is bound to one.
fn process_mask(caller: &Mask) -> Mask {
    let mut threads = vec![caller.clone()];
    for mask in thread_masks() {
        if !threads.contains(&mask) {
            threads.push(mask);
        }
    }
    let mut all = Mask::EMPTY;
    let mut is_bound = false;
    for place in openmp_places().into_iter().flatten() {
        is_bound |= threads.contains(&place);
        all.add(&place);
    }
    if !is_bound {
        all = Mask::EMPTY;
    }
    threads.iter().for_each(|mask| all.add(mask));
    all
}

/// How many CPUs the process may use, within its cgroup's quota.
pub fn count() -> usize {
    let _whole_process = Unpinned::new();
    // The standard library knows the quota. But a kernel with over 1024 CPUs refuses its mask, and it then counts
    // every CPU that is online.
    let within_quota = thread::available_parallelism().map_or(1, usize::from);
    let allowed = |mask: Mask| mask.0.iter().map(|word| word.count_ones() as usize).sum();
    Mask::of_thread(CALLER).map_or(within_quota, allowed).clamp(1, within_quota)
}

/// While this value lives, the calling thread may use every CPU of the process, and threads that it starts inherit
/// the wider mask. Cancellation is put off too, because finding the CPUs reads files.
pub struct Unpinned {
    own: Option<Mask>,
    _reading: Uncancellable,
}

impl Unpinned {
    pub fn new() -> Self {
        let unpinned = Self { _reading: Uncancellable::new(), own: Mask::of_thread(CALLER) };
        if let Some(own) = &unpinned.own {
            process_mask(own).impose_on_caller();
        }
        unpinned
    }
}

impl Drop for Unpinned {
    fn drop(&mut self) {
        self.own.iter().for_each(Mask::impose_on_caller);
    }
}
