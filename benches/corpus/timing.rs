//! Clocks for calls and for whole processes.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub const NO_LIMIT: Duration = Duration::from_secs(3600);

/// `PEER_SECONDS` limits each run of another tool, and 0 leaves them out.
pub fn peer_limit() -> Duration {
    Duration::from_secs(std::env::var("PEER_SECONDS").map_or(10, |text| text.parse().unwrap()))
}

/// The median time in milliseconds of repeated runs, each of which times itself.
pub fn median_ms(mut run: impl FnMut() -> Duration) -> f64 {
    let (started, mut times) = (Instant::now(), Vec::new());
    while times.len() < 3 || (times.len() < 200 && started.elapsed() < Duration::from_millis(300)) {
        times.push(run());
    }
    median(times)
}

/// Our median and a peer's. They take turns, so that the machine's changes of pace meet both alike.
/// A peer that fails or takes over a second is run only once.
pub fn medians_in_turns_ms(
    mut ours: impl FnMut() -> Duration,
    mut peer: impl FnMut() -> Option<Duration>,
) -> (f64, Option<f64>) {
    let Some(first) = peer() else { return (median_ms(ours), None) };
    let mut peer_times = vec![first];
    let our_median = median_ms(|| {
        if first < Duration::from_secs(1) {
            peer_times.extend(peer());
        }
        ours()
    });
    (our_median, Some(median(peer_times)))
}

pub fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e3
}

/// The time and output of a process, or `None` if it failed or was stopped at the limit.
pub fn process(command: &mut Command, limit: Duration) -> Option<(Duration, String)> {
    let started = Instant::now();
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    let mut stdout = child.stdout.take()?;
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let mut output = String::new();
        _ = stdout.read_to_string(&mut output);
        _ = sender.send(output);
    });
    let output = receiver.recv_timeout(limit).inspect_err(|_| _ = child.kill());
    let succeeded = child.wait().ok()?.success();
    Some((started.elapsed(), output.ok().filter(|_| succeeded)?))
}

/// The peak resident memory of a process in MB, where GNU time can tell.
pub fn peak_mb(command: &Command) -> String {
    let output = Command::new("time")
        .args(["-f", "%M"])
        .arg(command.get_program())
        .args(command.get_args())
        .output();
    let kilobytes = output.ok().and_then(|output| {
        String::from_utf8_lossy(&output.stderr).lines().last()?.parse::<u64>().ok()
    });
    kilobytes.map_or("-".into(), |kilobytes| (kilobytes / 1024).to_string())
}

/// Two table cells: a peer's time and its ratio to ours, or why it has none.
pub fn peer_cells(ours: f64, theirs: Option<f64>, excuse: &str) -> String {
    theirs.map_or(format!("{excuse} | -"), |theirs| format!("{theirs:.1} | {:.2}", theirs / ours))
}
