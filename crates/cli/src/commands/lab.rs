//! `lab`: runs a simulated network.

use std::path::Path;

use chrono::Local;
use mcdata_desk::{Code, Event, Problem};
use mcdata_lab::{Error, Lab, Network};

use crate::{
    arguments::{self, Options},
    exit::{Ended, Exit, Failure},
    interrupt::Interrupt,
    output::Output,
};

pub(crate) async fn run(arguments: arguments::Lab, options: &Options, output: &mut Output) -> Ended {
    let network = match &arguments.network {
        Some(path) => read_network(path)?,
        None => Network::sample().map_err(|mistake| failure(mistake.into()))?,
    };

    let network = if arguments.protected { network.protected() } else { network };
    let mut network = if arguments.secure { network.secured() } else { network };
    network.slip().iter().for_each(|what| output.warning(&format!("The network file {what}.")));
    network.trace = options.trace.clone();
    if let Some(address) = arguments.listen {
        network = network.listening_on(address).map_err(|error| failure(error.into()))?;
    }
    let mut interrupt = Interrupt::catch()?;
    let lab = Lab::start(&arguments.dir, network).await.map_err(failure)?;
    let folder = lab.profiles_folder().display().to_string();
    output.note(&format!("The lab, a simulation, runs until interrupted. Its profiles are in {folder}"));
    if arguments.listen.is_some() {
        output.note(&format!(
            "Other machines reach it at {}, and its files at {}",
            lab.proxy(),
            lab.web_origin()
        ));
    }
    if let Some(address) = lab.address() {
        let file = arguments.dir.join("address.toml").display().to_string();
        output.note(&format!(
            "Its one address is {address}. To sign in there: mcdata --profile {file} sign-in"
        ));
    }
    output.event(&Event::Ready)?;
    let (mut decisions, mut told) = (lab.decisions(), 0);
    while tokio::select! { changed = decisions.changed() => changed.is_ok(), () = interrupt.received() => false }
    {
        let new: Vec<_> = decisions.borrow_and_update().iter().filter(|it| it.0 > told).cloned().collect();
        told = new.last().map_or(told, |it| it.0);
        new.iter()
            .for_each(|(_, decision)| output.note(&format!("{}  {decision}", Local::now().format("%T"))));
    }
    Ok(Exit::Done)
}

fn read_network(path: &Path) -> Result<Network, Problem> {
    let problem =
        |what| Problem::new(Code::BadNetwork, format!("The network file {} {what}.", path.display()));
    let octets = mcdata_desk::read_file(path).map_err(|error| problem(format!("cannot be read: {error}")))?;
    Network::parse(&octets).map_err(|mistake| problem(format!("has a mistake: {mistake}")))
}

fn failure(error: Error) -> Failure {
    let exit =
        if matches!(error, Error::Listen(_) | Error::Unit { .. }) { Exit::Refused } else { Exit::BadInput };
    Failure::Problem(exit, Problem::new(Code::LabFailed, error.to_string()))
}
