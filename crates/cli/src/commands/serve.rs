//! `serve` and `openapi`: the local API and its description.

use std::sync::Arc;

use mcdata_api::Api;
use mcdata_desk::{Code, Console, Problem};
use mcdata_lab::Lab;
use mcdata_scenarios::BuiltInSuite;
use serde_json::json;

use crate::{
    arguments::{Options, Serve},
    exit::{Ended, Exit},
    interrupt::Interrupt,
    output::Output,
};

pub(crate) async fn run(arguments: Serve, options: &Options, output: &mut Output) -> Ended {
    let unusable = |error| {
        Problem::new(Code::Port, format!("The console cannot serve on that port: {error}. Choose another."))
    };
    let api = Api::bind(arguments.port.unwrap_or_default()).await.map_err(unusable)?;
    let mut interrupt = Interrupt::catch()?;
    let console = Console::new(&options.home_dir()?, options.secrets.clone(), Lab::built_in);
    let console = Arc::new(console.with_suite(BuiltInSuite::read));
    let opening = async {
        match options.profile {
            _ if arguments.review => console.networks.open_for_review(&options.data_dir()?),
            Some(_) => console.networks.open_fixed(options.draft()?).await,
            None if options.name.is_some() => console.networks.use_profile(options.name.clone()).await,
            None => {
                console.networks.resume().await;
                Ok(())
            }
        }
    };
    tokio::select! {
        opened = Box::pin(opening) => opened?,
        () = interrupt.received() => return Ok(Exit::Done),
    }
    output.warn_of(console.session().notices);
    output.note("Open this address in a browser on this machine. Whoever has it can use the desk.");
    let event = json!({ "event": "serving", "url": api.url(), "origin": api.origin(), "token": api.token() });
    output.either(&event, &api.url())?;
    tokio::select! {
        () = api.serve(console.clone()) => {}
        () = interrupt.received() => {}
    }
    console.close().await;
    Ok(Exit::Done)
}

pub(crate) fn openapi(output: &Output) -> Ended {
    let document = mcdata_api::openapi();
    output.either(&document, &format!("{document:#}"))?;
    Ok(Exit::Done)
}
