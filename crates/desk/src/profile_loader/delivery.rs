//! Proves that the server delivers, finds the habit that it needs if it does not, and saves that.

use std::path::Path;

use mcdata_client::{Draft, Profile, config_text};
use mcdata_problem::{Code, Problem};
use tokio::time::Instant;
use toml_edit::{DocumentMut, table, value};

use super::progress::{Progress, Stop};
use crate::{Desk, ProfileHabit, Step, folder, problems};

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

    /// Writes it into a profile's file, whose comments and layout stay. It blocks.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn save_in(self, path: &Path) -> Result<(), Problem> {
        let path = &path.canonicalize().map_err(|error| problems::disk(path, &error))?;
        let edit = || {
            let text = config_text::read_pasted(&config_text::read_file(path).ok()?).ok()?;
            let mut document = text.parse::<DocumentMut>().ok()?;
            let habits = document.entry("habits").or_insert_with(table).as_table_like_mut()?;
            habits.insert(&self.to_string(), value(true));
            Some(document.to_string()).filter(|text| Draft::read(text.as_bytes()).is_ok())
        };
        let sentence =
            format!("{} cannot be changed. Add `{self} = true` under its `[habits]`.", path.display());
        folder::replace(path, &edit().ok_or_else(|| Problem::new(Code::BadProfile, sentence))?)
    }
}

/// A desk that is opened with a habit that helps stays so. Otherwise it is opened again as it was.
pub(super) async fn check<Opening: Future<Output = Result<Desk, Problem>>>(
    desk: Desk,
    progress: &mut Progress<'_>,
    open: impl Fn(Profile) -> Opening,
) -> Result<(), Stop> {
    progress.begin(Step::Delivery);
    let (written, echo) = (desk.written_profile().clone(), desk.try_delivery().await);
    drop(desk);
    match echo {
        Ok(true) => progress.pass(Step::Delivery, "A message to you has arrived.".to_owned()),
        Err(problem) => progress
            .skip(Step::Delivery, &format!("It cannot be tried with a message to yourself. {problem}")),
        Ok(false) => {
            let habits = [ProfileHabit::McpttTag, ProfileHabit::UdpOnly];
            let trials: Vec<_> =
                habits.into_iter().filter_map(|it| Some((it, it.added_to(written.clone())?))).collect();
            let reopen = async |profile| {
                let since = Instant::now();
                let desk = open(profile).await.map_err(|problem| (Step::Delivery, problem))?;
                Ok(desk.try_link(since).await.ok().map(|()| desk))
            };
            for (habit, profile) in trials.clone() {
                if let Some(desk) = reopen(profile).await?
                    && desk.try_delivery().await == Ok(true)
                {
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
