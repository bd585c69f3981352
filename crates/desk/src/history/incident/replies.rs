//! The texts that needed a reply, with each recipient's.

use chrono::{DateTime, Utc};
use maud::html;
use mcdata_problem::Problem;
use mcdata_store::{ItemKey, Party, Recipient, history::Query, trail::Sources};

use super::{
    Out,
    html::{row, spaced, table, words},
    page::Page,
};
use crate::history::duration;

pub(super) fn write(
    page: &Page<'_>,
    items: &[(DateTime<Utc>, ItemKey)],
    sources: &mut Sources,
    out: &mut Out<'_>,
) -> Result<(), Problem> {
    let mut heading = Some(html! { h2 { "Texts that needed a reply" } });
    let desks = page.db.desk_users()?;
    for &(at, key) in items {
        if !page.db.bare_item(key)?.needs_reply {
            continue;
        }
        let item = page.db.item(key)?;
        let mut recipients = Vec::new();
        page.db.each_delivery(&Query { item: Some(key), ..page.terms.query.clone() }, |it| {
            recipients.extend(it.recipient)
        })?;
        let is_anyone_expected = recipients.iter().any(|it| it.expected);
        // As with a file, a desk that was only among a group's members is no unit.
        let is_counted = |it: &Recipient| {
            (it.expected || !is_anyone_expected)
                && (!desks.contains(&it.user) || item.is_with(&Party::User(it.user.clone())))
        };
        let counted = || recipients.iter().filter(|it| is_counted(it));
        let end = page.terms.span.end.min(Utc::now());
        let line = |it: &Recipient| {
            let absence = if it.reply.is_none() {
                page.absence(&it.user, end, sources)?
            } else {
                html! {}
            };
            let took =
                it.replied_at.map(|then| duration((then - at).num_milliseconds().max(0).unsigned_abs()));
            let reply = html! {
                @match &it.reply { Some(text) => { "✓ " q { (words(text)) } }, None if is_counted(it) => "✕ no reply", None => "no reply" }
                (absence)
                @if !is_counted(it) { span.quiet { " · not counted" } }
            };
            let when = it.replied_at.map(|at| page.short_time(at)).unwrap_or_default();
            let cells = [
                page.name_and_id(Some(&it.user)),
                html! { (spaced(it.status.as_str())) },
                reply,
                when,
                html! { (took.unwrap_or_default()) },
            ];
            Ok(row(if is_counted(it) && it.reply.is_none() { "lacks" } else { "" }, &cells))
        };
        let lines: Vec<_> = recipients.iter().map(line).collect::<Result<_, Problem>>()?;
        out(html! {
            (heading.take().unwrap_or_default())
            h3 { (page.short_time(at)) " " q { (words(item.text.as_deref().unwrap_or_default())) } }
            p.verdict { b { (counted().filter(|it| it.reply.is_some()).count()) " of " (counted().count()) " replied" } "." }
            (table(&["Recipient", "Status", "Latest reply", "Came", "Took"], lines.into_iter()))
        })?;
    }
    Ok(())
}
