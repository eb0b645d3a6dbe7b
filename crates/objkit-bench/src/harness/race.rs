use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::Side;

/// Quick work repeats for this long in each turn, so that it does not start in the cache that
/// the side before it left.
const TURN: Duration = Duration::from_millis(15);

/// The median seconds of each side, in rounds in which the sides take turns.
///
/// Fails unless every side gives the answer of the first.
pub(super) fn race(sides: &mut [(&str, Side<'_>)]) -> Result<Vec<f64>> {
    check_answers(sides)?;
    let mut times = vec![Vec::new(); sides.len()];
    let (start, mut rounds) = (Instant::now(), 0);
    while !is_enough(rounds, start.elapsed()) {
        for turn in 0..sides.len() {
            let side = (rounds + turn) % sides.len();
            times[side].push(take_turn(&mut sides[side].1)?);
        }
        rounds += 1;
    }
    Ok(times.into_iter().map(median).collect())
}

fn check_answers(sides: &mut [(&str, Side<'_>)]) -> Result<()> {
    let [(_, ours), peers @ ..] = sides else { return Ok(()) };
    let expected = ours.0.answer()?;
    for (name, peer) in peers {
        let answer = peer.0.answer()?;
        ensure!(
            answer == expected,
            "{name} gives another answer:\n  ours:   {:.300}\n  theirs: {:.300}",
            expected.to_string(),
            answer.to_string(),
        );
    }
    Ok(())
}

/// Slow work gets fewer rounds, but always an odd number.
fn is_enough(rounds: usize, elapsed: Duration) -> bool {
    let seconds = match rounds {
        ..3 => return false,
        3..9 => 5.0,
        9.. => 0.6,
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
        let error = race(&mut sides).unwrap_err().to_string();
        assert!(error.starts_with("the peer gives another answer"), "{error}");
    }
}
