//! Proves that the server delivers, finds the habit that it needs if it does not, and saves that.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use mcdata_client::{Draft, Profile, config_text};
use mcdata_problem::{Code, Problem};
use tokio::time::Instant;
use toml_edit::{DocumentMut, Item, TableLike, table, value};

use super::progress::{Progress, Stop};
use crate::{Desk, ProfileHabit, Step, problems};

impl ProfileHabit {
    /// Gives `None` if that would change nothing.
    fn added_to(self, mut profile: Profile) -> Option<Profile> {
        let key = match self {
            Self::McpttTag => &mut profile.habits.mcptt_tag,
            Self::UdpOnly if profile.proxy.is_udp() => &mut profile.habits.udp_only,
            Self::UdpOnly => return None,
        };
        (!std::mem::replace(key, true)).then_some(profile)
    }

    /// Writes it into a profile's file, in place: that keeps its owner and its rights, as well as its comments. It blocks.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn save_in(self, path: &Path) -> Result<(), Problem> {
        let save = || {
            let octets = self
                .added_to_file(&config_text::read_file(path)?)
                .ok_or(io::Error::other("its layout is unusual"))?;
            if fs::metadata(path)?.permissions().readonly() {
                return Err(io::Error::other("it is read-only"));
            }
            let mut file = File::options().write(true).open(path)?;
            file.write_all(&octets).and(file.set_len(octets.len() as u64)).and(file.sync_all())
        };
        save().map_err(|error| {
            let what = match error.kind() {
                io::ErrorKind::NotFound => {
                    "The profile is the machine's, which is its administrator's to change".to_owned()
                }
                _ => format!("{} cannot be changed: {}", path.display(), problems::cause(&error)),
            };
            Problem::new(Code::BadProfile, format!("{what}. Add `{self} = true` under its `[habits]`."))
        })
    }

    /// With the file's own line ends. One in UTF-16 becomes UTF-8.
    fn added_to_file(self, octets: &[u8]) -> Option<Vec<u8>> {
        let mut document = config_text::decode(octets).ok()?.parse::<DocumentMut>().ok()?;
        let spelt = |table: &dyn TableLike, key: &str| {
            let written = table.iter().map(|it| it.0).find(|it| config_text::key_name(it) == key);
            written.unwrap_or(key).to_owned()
        };
        let habits = spelt(document.as_table(), "habits");
        let habits = document.entry(&habits).or_insert_with(table).as_table_like_mut()?;
        let key = spelt(habits, &self.to_string());
        match habits.get_mut(&key).and_then(Item::as_value_mut) {
            Some(old) => {
                let comments = old.decor().clone();
                *old = true.into();
                *old.decor_mut() = comments;
            }
            None => _ = habits.insert(&key, value(true)),
        }
        let text = document.to_string().replace('\n', if octets.contains(&b'\r') { "\r\n" } else { "\n" });
        Draft::read(text.as_bytes()).is_ok().then(|| text.into())
    }
}

/// A desk that is opened with a habit that helps stays so. Otherwise it is opened again as it was.
pub(super) async fn check<Opening: Future<Output = Result<Desk, Problem>>>(
    desk: Desk,
    progress: &mut Progress<'_>,
    open: impl Fn(Profile) -> Opening,
) -> Result<(), Stop> {
    progress.begin(Step::Delivery);
    let written = desk.written_profile().clone();
    let echo = match desk.try_delivery().await {
        // One message that is lost or slow is no habit.
        Ok(false) => desk.try_delivery().await,
        outcome => outcome,
    };
    drop(desk);
    match echo {
        Ok(true) => progress.pass(Step::Delivery, "A message to you has arrived.".to_owned()),
        Err(problem) => {
            let detail =
                "The server did not take a message to yourself. Have someone send you a text.".to_owned();
            progress.pass_despite(
                Step::Delivery,
                detail,
                Some(Problem { code: Code::DeliveryUnproven, ..problem }),
            );
        }
        Ok(false) => {
            let habits = [ProfileHabit::McpttTag, ProfileHabit::UdpOnly];
            let trials: Vec<_> =
                habits.into_iter().filter_map(|it| Some((it, it.added_to(written.clone())?))).collect();
            let reopen = async |profile| {
                let since = Instant::now();
                let desk = Box::pin(open(profile)).await.map_err(|problem| (Step::Delivery, problem))?;
                Ok(desk.try_link(since).await.ok().map(|()| desk))
            };
            let delivers = async |profile| {
                Ok::<_, Stop>(match reopen(profile).await? {
                    Some(desk) => desk.try_delivery().await == Ok(true),
                    None => false,
                })
            };
            for (habit, profile) in trials.clone() {
                if delivers(profile.clone()).await? {
                    // The server may only have recovered meanwhile.
                    if delivers(written).await? {
                        progress.pass(
                            Step::Delivery,
                            "A message to you has arrived, after two that did not.".to_owned(),
                        );
                        return Ok(());
                    }
                    reopen(profile).await?;
                    progress.offer(habit);
                    let sentence = format!(
                        "The server delivers nothing to this desk, not even an alert, unless the profile has `{habit} = true` under `[habits]`. With that, it does."
                    );
                    return Err((Step::Delivery, Problem::new(Code::HabitNeeded, sentence)));
                }
            }
            if !trials.is_empty() {
                reopen(written).await?;
            }
            let sentence = "No key of `[habits]` helped. Some servers only drop what users send themselves, so have someone send you a text.";
            let detail = "The server took a message to yourself, and did not deliver it.".to_owned();
            progress.pass_despite(
                Step::Delivery,
                detail,
                Some(Problem::new(Code::DeliveryUnproven, sentence)),
            );
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saved_habit_changes_nothing_else_in_the_file() {
        for (before, after) in [
            (
                "\r\n[Habits]\r\n# above\r\nMCPTT-Tag = false # why\r\n",
                "\r\n[Habits]\r\n# above\r\nMCPTT-Tag = true # why\r\n",
            ),
            ("\n[habits]\nudp_only = true\n", "\n[habits]\nudp_only = true\nmcptt_tag = true\n"),
        ] {
            let [before, after] = [before, after].map(|it| format!("address = 'mc.example'{it}"));
            assert_eq!(
                String::from_utf8(ProfileHabit::McpttTag.added_to_file(before.as_bytes()).unwrap()).unwrap(),
                after
            );
        }
    }
}
