//! Runs independent jobs on threads. The calling thread is one of them, and polls the monitor.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError, mpsc};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::meter::POLL_INTERVAL;
use super::{Error, Meter, Options, Phase, Progress, Result};

/// No job list here is long enough to keep more threads busy.
const MAX_THREADS: usize = 16;

/// Takes a thread's scratch, the job's index and the thread's meter.
type Job<'a, S, R> = dyn Fn(&mut S, usize, &Meter<'_>) -> R + Sync + 'a;

/// A pool that starts no thread until it is first needed.
#[derive(Default)]
pub(crate) struct Workers {
    pool: OnceLock<Option<ThreadPool>>,
    reports_progress: bool,
    /// By job, what it is expected to cost. Without them, all cost the same.
    job_sizes: Vec<f64>,
}

impl Workers {
    /// For one list of jobs that is a whole phase, so that the jobs done are its progress.
    pub fn reporting() -> Self {
        Self { reports_progress: true, ..Self::default() }
    }

    /// Like [`Self::reporting`], for jobs whose sizes differ and are only guessed, in any unit. Any one job may
    /// take most of the time, so what it reports itself is a part of all that is left.
    pub fn reporting_by_size(job_sizes: Vec<f64>) -> Self {
        Self { job_sizes, ..Self::reporting() }
    }

    pub fn thread_count(options: &Options<'_>) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let asked = if options.threads == 0 { *CORES.get_or_init(cores) } else { options.threads };
        asked.min(MAX_THREADS)
    }

    /// Runs `job` on each index below `jobs` and returns the results in that order, or the error
    /// of the first that failed. A scratch is not used again after a failure.
    /// Each element of `scratches` serves one thread, so one element means no threads.
    pub fn try_map<S: Send, R: Send, E: Send + From<Error>>(
        &self,
        meter: &Meter<'_>,
        scratches: &mut [S],
        jobs: usize,
        job: impl Fn(&mut S, usize, &Meter<'_>) -> Result<R, E> + Sync,
    ) -> Result<Vec<R>, E> {
        if !self.reports_progress || meter.options.monitor.is_none() {
            return self.run(meter, scratches, jobs, &mut || Ok(()), &job);
        }
        let size = |index: usize| self.job_sizes.get(index).copied().unwrap_or(1.0);
        let (total, done) = ((0..jobs).map(size).sum::<f64>(), Mutex::new(0.0));
        let done = || done.lock().unwrap_or_else(PoisonError::into_inner);
        // Only the calling thread's meter has the user's monitor, so only its reports are seen.
        let reporting_job = |scratch: &mut S, index: usize, meter: &Meter<'_>| {
            let before = *done();
            meter.report(Phase::Solving, Some(before / total));
            let share = if self.job_sizes.is_empty() { 1.0 / (total - before) } else { 1.0 };
            let result = meter.attempt_stage(share, || job(scratch, index, meter));
            *done() += size(index);
            result
        };
        meter
            .attempt_stage(1.0, || self.run(meter, scratches, jobs, &mut || Ok(()), &reporting_job))
    }

    /// Like [`Self::try_map`], but the calling thread does `own_task` before it joins in. It reports no progress.
    pub fn try_map_beside<S: Send, R: Send>(
        &self,
        meter: &Meter<'_>,
        scratches: &mut [S],
        jobs: usize,
        mut own_task: impl FnMut() -> Result<()>,
        job: impl Fn(&mut S, usize, &Meter<'_>) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        self.run(meter, scratches, jobs, &mut own_task, &job)
    }

    fn run<S: Send, R: Send, E: Send + From<Error>>(
        &self,
        meter: &Meter<'_>,
        scratches: &mut [S],
        jobs: usize,
        own_task: &mut dyn FnMut() -> Result<()>,
        job: &Job<'_, S, Result<R, E>>,
    ) -> Result<Vec<R>, E> {
        let pool = if scratches.len() > 1 && jobs > 1 { self.pool(meter) } else { None };
        let Some(pool) = pool else {
            own_task()?;
            return (0..jobs).map(|index| job(&mut scratches[0], index, meter)).collect();
        };
        let next = AtomicUsize::new(0);
        let work = |scratch: &mut S, meter: &Meter<'_>| {
            let mut results = Vec::new();
            while let index = next.fetch_add(1, Relaxed)
                && index < jobs
            {
                let result = job(scratch, index, meter);
                if result.is_err() {
                    next.store(jobs, Relaxed);
                }
                results.push((index, result));
            }
            results
        };
        let (stopped, thread_meter) = (AtomicBool::new(false), meter.for_threads());
        let proceed = |_: Progress| !stopped.load(Relaxed);
        let (own, others) = scratches.split_at_mut(1);
        let mut results = pool.in_place_scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for scratch in others {
                let (work, thread_meter, proceed) = (&work, &thread_meter, &proceed);
                let sender = sender.clone();
                scope.spawn(move |_| {
                    let meter = thread_meter(proceed);
                    _ = sender.send((work(scratch, &meter), meter.elapsed()));
                });
            }
            drop(sender);
            let results =
                own_task().and_then(|()| collect(work(&mut own[0], meter), meter, receiver));
            results.inspect_err(|_| stopped.store(true, Relaxed))
        })?;
        results.sort_unstable_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// `None` if the system refuses threads, in which case the caller does the work itself.
    fn pool(&self, meter: &Meter<'_>) -> Option<&ThreadPool> {
        let builder = ThreadPoolBuilder::new()
            .num_threads(Self::thread_count(&meter.options).max(2) - 1)
            .thread_name(|index| format!("slpn-worker-{index}"));
        self.pool.get_or_init(|| builder.build().ok()).as_ref()
    }
}

/// Adds the other threads' results, unless the call is cancelled first.
fn collect<T>(
    mut results: Vec<T>,
    meter: &Meter<'_>,
    receiver: mpsc::Receiver<(Vec<T>, u64)>,
) -> Result<Vec<T>> {
    loop {
        meter.poll_if_due()?;
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok((more, operations)) => {
                results.extend(more);
                meter.count_elapsed(operations);
            }
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(results),
        }
    }
}
