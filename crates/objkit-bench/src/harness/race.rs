use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::Side;

/// Quick work repeats for this long in each turn, so that it does not start in the cache that
/// the side before it left.
const TURN: Duration = Duration::from_millis(15);

/// A side that takes longer sits out the rounds, and its figure is the better of two laps.
const SLOW: Duration = Duration::from_millis(1500);
/// A side that takes longer is timed only once, while it gives its answer.
const VERY_SLOW: Duration = Duration::from_secs(10);

/// The median seconds of each side, in rounds in which the sides take turns. With `only_check`
/// there are no rounds, and the figures are those of giving the answers.
///
/// Fails unless every side gives the answer of the first.
pub(super) fn race(sides: &mut [(&str, Side<'_>)], only_check: bool) -> Result<Vec<f64>> {
    let mut first_laps = check_answers(sides)?;
    if only_check {
        return Ok(first_laps.iter().map(Duration::as_secs_f64).collect());
    }
    // A first lap may be slow only because it is cold, which must not count against a peer.
    for ((_, side), lap) in sides.iter_mut().zip(&mut first_laps) {
        if (SLOW..VERY_SLOW).contains(lap) {
            *lap = side.0.time()?.min(*lap);
        }
    }
    let mut times = vec![Vec::new(); sides.len()];
    let (start, mut rounds) = (Instant::now(), 0);
    while !is_enough(rounds, start.elapsed()) {
        let mut is_idle = true;
        for turn in 0..sides.len() {
            let side = (rounds + turn) % sides.len();
            if first_laps[side] < SLOW {
                times[side].push(take_turn(&mut sides[side].1)?);
                is_idle = false;
            }
        }
        if is_idle {
            break;
        }
        rounds += 1;
    }
    let figure = |(times, first): (Vec<f64>, Duration)| {
        if times.is_empty() { first.as_secs_f64() } else { median(times) }
    };
    Ok(times.into_iter().zip(first_laps).map(figure).collect())
}

/// How long each side took to do the work.
fn check_answers(sides: &mut [(&str, Side<'_>)]) -> Result<Vec<Duration>> {
    let (mut expected, mut times) = (None, Vec::new());
    for (name, side) in sides {
        let (answer, time) = side.0.answer()?;
        times.push(time);
        match &expected {
            None => expected = Some(answer),
            Some(expected) => ensure!(
                answer == *expected,
                "{name} gives another answer:\n  ours:   {:.300}\n  theirs: {:.300}",
                expected.to_string(),
                answer.to_string(),
            ),
        }
    }
    Ok(times)
}

/// Slow work gets fewer rounds, but always an odd number.
fn is_enough(rounds: usize, elapsed: Duration) -> bool {
    let seconds = match rounds {
        ..3 => return false,
        3..9 => 1.0,
        9.. => 0.3,
    };
    rounds % 2 == 1 && elapsed.as_secs_f64() > seconds
}

fn take_turn(side: &mut Side<'_>) -> Result<f64> {
    let (start, mut laps) = (Instant::now(), Vec::new());
    while laps.is_empty() || start.elapsed() < TURN {
        laps.push(side.0.time()?.as_secs_f64());
    }
    Ok(median(laps))
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

#[cfg(test)]
mod tests {
    use super::{Side, race};

    #[test]
    fn sides_that_disagree_are_not_timed() {
        let mut sides = [("ours", Side::call(|| 1)), ("the peer", Side::call(|| 2))];
        let error = race(&mut sides, false).unwrap_err().to_string();
        assert!(error.starts_with("the peer gives another answer"), "{error}");
    }
}
