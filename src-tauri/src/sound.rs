//! The alarm sounds. They are played from here, so that they do not depend on the web view being awake.

use std::{
    f32::consts::TAU,
    num::NonZero,
    sync::{
        Arc, LazyLock,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use mcdata_desk::{Code, Console, Problem, Sound};
use rodio::{DeviceSinkBuilder, Player, buffer::SamplesBuffer, mixer::Mixer};
use serde::Deserialize;
use tokio::sync::Semaphore;

const RATE: NonZero<u32> = NonZero::new(48_000).unwrap();
/// A device that is unplugged, or plugged in, is noticed within this.
const CHECK_EVERY: Duration = Duration::from_secs(30);
/// How often a missing device is tried again while something should be sounding.
const RETRY_EVERY: Duration = Duration::from_secs(3);
const OPEN_WITHIN: Duration = Duration::from_secs(10);
const CLOSE_WITHIN: Duration = Duration::from_secs(1);
/// With this many uses of a device that have not ended, there is taken to be none.
const MAX_HUNG: usize = 32;
const POLL: Duration = Duration::from_millis(40);

/// A browser plays from the same file.
static SOUNDS: LazyLock<Sounds> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../assets/sounds.json")).unwrap_or_default());

#[derive(Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Sounds {
    loudness: f32,
    /// Seconds over which a tone starts and ends, so that it does not click.
    fade: f32,
    emergency: Pattern,
    imminent_peril: Pattern,
    lost_link: Pattern,
}

/// They differ in rhythm as well as pitch.
#[derive(Default, Deserialize)]
struct Pattern {
    /// Hertz and seconds, where 0 Hz is a rest.
    tones: Vec<(f32, f32)>,
    /// Seconds before they are played again.
    pause: f32,
}

fn pattern(sound: Sound) -> &'static Pattern {
    match sound {
        Sound::Emergency => &SOUNDS.emergency,
        Sound::ImminentPeril => &SOUNDS.imminent_peril,
        Sound::LostLink => &SOUNDS.lost_link,
    }
}

fn samples(sound: Sound) -> Vec<f32> {
    let rate = RATE.get() as f32;
    let tone = |&(hertz, seconds): &(f32, f32)| {
        (0..(seconds * rate) as u32).map(move |index| {
            let time = index as f32 / rate;
            (TAU * hertz * time).sin() * SOUNDS.loudness * (time.min(seconds - time) / SOUNDS.fade).min(1.0)
        })
    };
    // The closing rest lets the last tone leave the device's buffer before the device is closed.
    pattern(sound).tones.iter().chain(&[(0.0, 0.15)]).flat_map(tone).collect()
}

/// Lends whichever device is the default now. A driver can hang as it opens or closes, so that is done on a thread
/// that can be left behind.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn with_device(work: impl FnOnce(&Mixer)) -> Result<(), Problem> {
    static THREADS: Semaphore = Semaphore::const_new(MAX_HUNG);
    let sentence =
        "There is no sound device, so alarms are silent. Connect speakers, and keep this window in view.";
    let silent = || Problem::new(Code::NoSound, sentence);
    let place = THREADS.try_acquire().map_err(|_| silent())?;
    let ((lend, lent), (in_use, returned)) = (mpsc::channel(), mpsc::channel::<()>());
    thread::spawn(move || {
        let _place = place;
        match DeviceSinkBuilder::open_default_sink() {
            Ok(mut device) => {
                device.log_on_drop(false);
                _ = lend.send(device.mixer().clone());
                _ = returned.recv();
            }
            Err(error) => tracing::debug!(%error, "no sound device could be opened"),
        }
    });
    work(&lent.recv_timeout(OPEN_WITHIN).map_err(|_| silent())?);
    drop(in_use);
    // Some devices serve one user at a time.
    _ = lent.recv_timeout(CLOSE_WITHIN);
    Ok(())
}

/// Plays one burst, unless it stops being wanted.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
pub(crate) fn play(sound: Sound, mut is_wanted: impl FnMut() -> bool) -> Result<(), Problem> {
    with_device(|mixer| {
        let samples = samples(sound);
        // A device that stalls must not hold up the next attempt.
        let give_up_at =
            Instant::now() + Duration::from_secs(samples.len() as u64) / RATE.get() + Duration::from_secs(1);
        let player = Player::connect_new(mixer);
        player.append(SamplesBuffer::new(NonZero::<u16>::MIN, RATE, samples));
        while !player.empty() && Instant::now() < give_up_at && is_wanted() {
            thread::sleep(POLL);
        }
    })
}

/// Repeats the sound that it was last given, until it is given none.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
pub(crate) fn start_siren(console: Arc<Console>) -> mpsc::Sender<Option<Sound>> {
    let (sender, orders) = mpsc::channel();
    thread::spawn(move || {
        let mut wanted = None;
        loop {
            let playing = wanted;
            let still_wanted = || {
                wanted = orders.try_iter().last().unwrap_or(wanted);
                wanted == playing
            };
            let pause = match playing.map_or_else(|| with_device(|_| {}), |sound| play(sound, still_wanted)) {
                Ok(()) => {
                    console.notices.withdraw(Code::NoSound);
                    playing.map_or(CHECK_EVERY, |sound| Duration::from_secs_f32(pattern(sound).pause))
                }
                Err(problem) => {
                    console.notices.add(problem);
                    playing.map_or(CHECK_EVERY, |_| RETRY_EVERY)
                }
            };
            if wanted == playing {
                match orders.recv_timeout(pause) {
                    Ok(order) => wanted = order,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        }
    });
    sender
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sound_is_loud_and_has_a_pitch_of_its_own() {
        let pitches = [Sound::LostLink, Sound::ImminentPeril, Sound::Emergency].map(|sound| {
            let samples = samples(sound);
            assert!((0.5..=1.0).contains(&samples.iter().fold(0.0_f32, |peak, it| peak.max(it.abs()))));
            let first_tenth_of_a_second = samples[..4800].windows(2);
            first_tenth_of_a_second.filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count() * 10
        });
        assert!(pitches.windows(2).all(|pair| pair[1] > pair[0] * 5 / 4), "{pitches:?}");
    }
}
