//! Runs a checkup behind the screens.

use std::sync::Arc;

use mcdata_client::Profile;
use mcdata_problem::{Code, Problem};
use tokio_util::sync::CancellationToken;

use super::{data_root::Network, networks::named};
use crate::{
    Browser, Command, Desk, Networks, ProfileLoader,
    files::lane::CHOSEN_PATHS,
    problems::bad_profile,
    protocol::{Checkup, JoinForm},
};

/// The desk that is open stays so until the new network's sign-in has passed.
pub(super) async fn join(
    networks: &Arc<Networks>,
    form: JoinForm,
    name: Option<String>,
) -> Result<(), Problem> {
    networks.refuse_if_fixed()?;
    let data_root = networks.data_root.clone();
    let password = Some(form.sip_password.clone()).filter(|password| !password.is_empty());
    let (name, draft) = CHOSEN_PATHS.run(may_block!(move || data_root.place_for(&form, named(name)))).await?;
    let loader = networks.loader(draft, &networks.data_root.folder(name.as_deref())?);
    start_checkup(networks, loader.with_sip_password(password), Browser::IfNeeded, Some(Network::Own(name)));
    Ok(())
}

pub(super) fn check(networks: &Arc<Networks>, browser: Browser) -> Result<(), Problem> {
    let chosen = networks.state.lock().loader.clone();
    let loader = match chosen {
        Some(loader) => loader,
        None => {
            let draft = networks.desk()?.written_profile().to_draft().map_err(bad_profile)?;
            networks.loader(draft, &networks.data_root.lab_folder())
        }
    };
    start_checkup(networks, loader, browser, None);
    Ok(())
}

pub(super) async fn save_habit(networks: &Arc<Networks>) -> Result<(), Problem> {
    networks.refuse_if_fixed()?;
    let (habit, name) = {
        let state = networks.state.lock();
        (state.checkup.as_ref().and_then(|it| it.0.habit), state.saved_name.clone())
    };
    let habit = habit.ok_or_else(|| {
        Problem::new(Code::WrongState, "No habit has been found. Check the connection first.")
    })?;
    let path = networks.data_root.profile_path(name.as_deref())?;
    networks.at_home(may_block!(move |_| habit.save_in(&path))).await?;
    networks.use_profile(name).await?;
    check(networks, Browser::IfNeeded)
}

pub(super) async fn set_sip_password(networks: &Networks, password: &str) -> Result<(), Problem> {
    let desk = networks.desk()?;
    if password.is_empty() {
        return Err(Problem::new(Code::BadCommand, "The password is empty. Type it in."));
    }
    let secrets = networks.secrets.for_folder(desk.history().0.folder());
    secrets.set_sip_password(desk.written_profile(), password).await;
    desk.tell(Command::Reconnect).await
}

/// It takes the place of any earlier one. `new` is the network to save the profile as.
fn start_checkup(networks: &Arc<Networks>, loader: ProfileLoader, browser: Browser, new: Option<Network>) {
    let networks = networks.clone();
    let stop = CancellationToken::new();
    let first = (Checkup::starting(loader.draft.network()), stop.clone().drop_guard());
    networks.update(|state| state.checkup = Some(first));
    tokio::spawn(stop.clone().run_until_cancelled_owned(async move {
        let tell = |latest: &Checkup| {
            networks.update(|state| {
                if !stop.is_cancelled()
                    && let Some((shown, _)) = &mut state.checkup
                {
                    shown.clone_from(latest);
                }
            });
        };
        let open = |profile| {
            // In a task, so that a checkup that is dismissed does not leave a desk half closed.
            let opening =
                tokio::spawn(open_for_checkup(networks.clone(), loader.clone(), profile, new.clone()));
            async { opening.await.unwrap_or_else(|_| Err(mcdata_store::Error::Closed.into())) }
        };
        loader.check(browser, &tell, open).await;
    }));
}

async fn open_for_checkup(
    networks: Arc<Networks>,
    loader: ProfileLoader,
    profile: Profile,
    new: Option<Network>,
) -> Result<Desk, Problem> {
    match &new {
        Some(Network::Own(name)) => {
            let name = name.clone();
            let draft = loader.draft.clone();
            networks.at_home(may_block!(move |root| root.save_draft(name.as_deref(), &draft))).await?;
            networks.remember(new).await?;
        }
        _ if loader.folder() == networks.data_root.lab_folder() => return networks.desk(),
        _ => {}
    }
    networks.desk_for(&loader, profile).await
}
