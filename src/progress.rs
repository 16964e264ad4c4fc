//! The callback by which a thread watches its long calls, and stops them.

use crate::error::{Error, ErrorKind, Result};
use std::cell::Cell;
use std::ffi::CStr;
use std::mem::ManuallyDrop;
use std::ops::ControlFlow;

/// How far a long call has come. A call has one or more stages, and may come back to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    stage: &'static CStr,
    done: usize,
    total: usize,
}

impl Progress {
    /// The name of the stage, such as "distinct degrees".
    pub fn stage(&self) -> &'static str {
        self.stage.to_str().expect("a name in ASCII")
    }

    /// The steps of this stage so far.
    pub fn done(&self) -> usize {
        self.done
    }

    /// The most steps that this stage can have, or 0 if that is not known.
    pub fn total(&self) -> usize {
        self.total
    }

    #[doc(hidden)]
    pub fn c_stage(&self) -> &'static CStr {
        self.stage
    }
}

struct Watcher {
    callback: Box<dyn FnMut(Progress) -> ControlFlow<()>>,
    /// Of the outermost stage that is running.
    progress: Option<Progress>,
}

thread_local! {
    /// A watcher lasts only as long as `with_progress`, so the thread needs no destructor, which it would have to allocate.
    static WATCHER: Cell<Option<ManuallyDrop<Watcher>>> = const { Cell::new(None) };
}

fn replace(watcher: Option<Watcher>) -> Option<Watcher> {
    WATCHER.replace(watcher.map(ManuallyDrop::new)).map(ManuallyDrop::into_inner)
}

/// The watcher that the thread had, which it gets back when this is dropped.
struct SetAside(Option<Watcher>);

impl Drop for SetAside {
    fn drop(&mut self) {
        replace(self.0.take());
    }
}

/// Runs `body`, whose long calls on this thread report to `callback`. If that breaks, the call fails with
/// [`ErrorKind::Cancelled`].
///
/// The callback runs on this thread and with no lock held. It may use the library, and does not hear of its own calls.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let field = bpas::Field::word(1_000_003)?;
/// let stopped = bpas::with_progress(|_| ControlFlow::Break(()), || field.poly_factor(&[1; 500]));
/// assert_eq!(stopped.unwrap_err().kind(), bpas::ErrorKind::Cancelled);
/// # Ok::<(), bpas::Error>(())
/// ```
pub fn with_progress<T>(
    callback: impl FnMut(Progress) -> ControlFlow<()> + 'static,
    body: impl FnOnce() -> T,
) -> T {
    let _outer = SetAside(replace(Some(Watcher { callback: Box::new(callback), progress: None })));
    body()
}

/// Runs `body` with no reports.
pub fn unwatched<T>(body: impl FnOnce() -> T) -> T {
    let _watcher = SetAside(replace(None));
    body()
}

/// Calls `access` on the thread's watcher, if it has one. Meanwhile it has none.
#[inline]
fn with_watcher<T>(access: impl FnOnce(&mut Watcher) -> T) -> Option<T> {
    SetAside(Some(replace(None)?)).0.as_mut().map(access)
}

/// Reports the running stage again, so that the watcher can stop it between two of its steps.
pub fn pulse() -> Result<()> {
    match with_watcher(|Watcher { callback, progress }| progress.map(callback)).flatten() {
        Some(ControlFlow::Break(())) => {
            Err(Error::new(ErrorKind::Cancelled, "the progress callback stopped the call"))
        }
        _ => Ok(()),
    }
}

/// A loop that reports its steps. Inside another stage it only repeats the report of that one, so that the watcher sees
/// one count that grows.
pub struct Stage {
    is_watched: bool,
    is_outermost: bool,
}

impl Stage {
    /// `total` is the most steps, or 0 if that is not known.
    #[inline]
    pub fn begin(stage: &'static CStr, total: usize) -> Self {
        let is_outermost = with_watcher(|watcher| {
            let is_first = watcher.progress.is_none();
            watcher.progress.get_or_insert(Progress { stage, done: 0, total });
            is_first
        });
        Self { is_watched: is_outermost.is_some(), is_outermost: is_outermost == Some(true) }
    }

    /// Reports so many more steps.
    #[inline]
    pub fn advance(&self, steps: usize) -> Result<()> {
        if self.is_outermost {
            with_watcher(|watcher| {
                if let Some(Progress { done, total, .. }) = &mut watcher.progress {
                    *done = (*done + steps).min(if *total == 0 { usize::MAX } else { *total });
                }
            });
        }
        if self.is_watched { pulse() } else { Ok(()) }
    }
}

impl Drop for Stage {
    #[inline]
    fn drop(&mut self) {
        if self.is_outermost {
            with_watcher(|watcher| watcher.progress = None);
        }
    }
}
