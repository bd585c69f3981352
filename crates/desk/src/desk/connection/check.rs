//! The parts of a checkup that take a desk.

use mcdata_client::{
    Expected, Failure, Meter,
    file_http::Download,
    rights::{Right, Towards},
};
use mcdata_problem::{Code, Problem};
use mcdata_wire::MessageId;
use tokio::{fs, time::Instant};

use crate::{desk::Desk, folder::STAGING, problems};

const CONTENT: &[u8] = b"A connection check by MCData Console. It is offered to nobody.\n";

impl Desk {
    /// How the link stands. If it failed before `since`, it is tried again first.
    pub(crate) async fn try_link(&self, since: Instant) -> Result<(), Failure> {
        self.turn(|turn| turn.checkup_began());
        let mut attempts = self.0.attempt.subscribe();
        if attempts.borrow().as_ref().is_some_and(|(_, at)| *at < since) {
            self.reconnect();
        }
        loop {
            let latest = attempts.borrow_and_update().clone();
            match latest {
                Some((Ok(()), at)) if at < since => {
                    self.0.client.documents.update().await;
                    return Ok(());
                }
                Some((outcome, at)) if at >= since => return outcome,
                _ => _ = attempts.changed().await,
            }
        }
    }

    /// Uploads a small file and fetches it again. Gives the server's name, or `None` if no file may be sent.
    pub(crate) async fn try_upload(&self) -> Result<Option<String>, Problem> {
        let (client, profile, meter) = (&self.0.client, self.profile(), Meter::default());
        let groups = profile.groups.iter().map(|group| (Some(&group.id), Towards::Group(&group.id)));
        let direct = (None, profile.contacts.first().map_or(Towards::Stranger, |it| Towards::User(&it.id)));
        let mut allowed =
            [direct].into_iter().chain(groups).filter(|&(_, to)| profile.denial(Right::File, to).is_none());
        let Some((group, _)) = allowed.next() else { return Ok(None) };

        let folder = self.0.folder.path().join(STAGING);
        let [sent, fetched] = [(); 2].map(|()| folder.join(MessageId::random().to_string()));
        let disk = |error| problems::disk(&folder, &error);
        let round_trip = async {
            fs::write(&sent, CONTENT).await.map_err(disk)?;
            let url = client
                .files
                .upload(group, &sent, &meter)
                .await
                .map_err(|error| problems::uploading(&error))?;
            let size = CONTENT.len() as u64;
            let expected = Expected { size: Some(size), hash: None, limit: size };
            let download = Download { url: &url, path: &fetched, expected, is_emergency: false };
            client
                .files
                .download(&download, &meter)
                .await
                .map_err(|error| problems::downloading(&error, &folder))?;
            let changed = Problem::new(
                Code::FileDamaged,
                "The file server gave back other content than it was given. Tell your administrator.",
            );
            (fs::read(&fetched).await.map_err(disk)? == CONTENT).then_some(()).ok_or(changed)
        };
        let outcome = round_trip.await;
        _ = (fs::remove_file(&sent).await, mcdata_client::discard_partial(&fetched).await);
        outcome.map(|()| self.profile().content_url.as_ref().map(|url| url.authority().to_owned()))
    }
}
