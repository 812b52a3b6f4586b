//! One call at a time on an object: other threads wait their turn, and re-entry is an error.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

#[derive(Default)]
pub struct Exclusive<T> {
    value: Mutex<T>,
    /// The token of the thread that holds the lock, or 0.
    holder: AtomicUsize,
    /// What `FORKS` was when the lock was last taken.
    forks_when_taken: AtomicUsize,
}

/// How many forks lie between the first process and this one.
static FORKS: AtomicUsize = AtomicUsize::new(0);

/// To be called in the child of a fork. Only the forking thread lives on there, so the locks of the
/// others will never be released.
#[pyfunction]
pub fn note_fork() {
    FORKS.fetch_add(1, Ordering::Relaxed);
}

pub struct Turn<'a, T> {
    value: MutexGuard<'a, T>,
    holder: &'a AtomicUsize,
}

fn thread_token() -> usize {
    thread_local!(static TOKEN: u8 = const { 0 });
    TOKEN.with(|token| std::ptr::from_ref(token).addr())
}

impl<T> Exclusive<T> {
    pub fn new(value: T) -> Self {
        Self { value: Mutex::new(value), holder: AtomicUsize::new(0), forks_when_taken: AtomicUsize::new(0) }
    }

    /// Waits without the GIL, and can be interrupted.
    #[inline(always)]
    pub fn turn(&self, py: Python<'_>) -> PyResult<Turn<'_, T>> {
        let value = match self.value.try_lock().ok() {
            Some(value) => value,
            None => self.wait(py)?,
        };
        self.holder.store(thread_token(), Ordering::Relaxed);
        self.forks_when_taken.store(FORKS.load(Ordering::Relaxed), Ordering::Relaxed);
        Ok(Turn { value, holder: &self.holder })
    }

    #[cold]
    fn wait(&self, py: Python<'_>) -> PyResult<MutexGuard<'_, T>> {
        loop {
            match self.value.try_lock() {
                Ok(value) => return Ok(value),
                Err(TryLockError::Poisoned(_)) => {
                    return Err(PyRuntimeError::new_err("an earlier internal error has left this object unusable"));
                }
                Err(TryLockError::WouldBlock)
                    if self.forks_when_taken.load(Ordering::Relaxed) != FORKS.load(Ordering::Relaxed) =>
                {
                    return Err(PyRuntimeError::new_err(
                        "this object was in use when the process forked, so the child cannot use it",
                    ));
                }
                Err(TryLockError::WouldBlock) if self.holder.load(Ordering::Relaxed) == thread_token() => {
                    return Err(PyRuntimeError::new_err("this object cannot be used from inside one of its own calls"));
                }
                Err(TryLockError::WouldBlock) => {
                    py.detach(|| std::thread::sleep(Duration::from_micros(200)));
                    py.check_signals()?;
                }
            }
        }
    }

    /// For the garbage collector, which must not wait.
    pub fn if_free(&self) -> Option<MutexGuard<'_, T>> {
        self.value.try_lock().ok()
    }
}

impl<T> Drop for Turn<'_, T> {
    fn drop(&mut self) {
        self.holder.store(0, Ordering::Relaxed);
    }
}

impl<T> Deref for Turn<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Turn<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}
