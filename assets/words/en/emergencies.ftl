emergencies-acknowledge = Acknowledge
emergencies-duration-ago = { $duration } ago
emergencies-alerts-on-group = Alerts on { $group }
emergencies-no-position = No position
emergencies-raised-time = Raised { $time }
emergencies-acknowledged-time = acknowledged { $time }
emergencies-not-acknowledged = not acknowledged
emergencies-end = End
emergencies-cancel-alert = Cancel alert
emergencies-group = the group
emergencies-end-on-group =
    { $priority ->
        [imminent-peril] End the imminent peril on { $group }?
       *[emergency] End the emergency on { $group }?
    }
emergencies-end-state =
    { $priority ->
        [imminent-peril] End the imminent peril
       *[emergency] End the emergency
    }
emergencies-every-member-is-told = Every member is told that it is over, and the group’s messages lose their priority. A unit’s own alert stays until it is cancelled.
emergencies-cancel-your-alert = Cancel your alert?
emergencies-cancel-alert-of-user = Cancel { $user }’s alert?
emergencies-cancel-the-alert = Cancel the alert
emergencies-everyone-in-group-is-told = Everyone in { $group } is told that the alert is over. Do this only when you know that no more help is needed.
emergencies-everyone-alerted-is-told = Everyone who was alerted is told that it is over. Do this only when you know that no more help is needed.
emergencies-it-is-withdrawn = The server has not taken it. It is withdrawn, and no help is called.
emergencies-this-has-not-been-cancelled = This has not been cancelled. Closing takes it off this desk only, and tells nobody.
emergencies-close-this-alarm = Close this alarm
emergencies-close-alarm = Close the alarm
emergencies-what-was-it = What was it?
emergencies-note = Note
emergencies-kept-in-emergency-log = Kept in the emergency log, with your name.
emergencies-count-open = { $count } open
emergencies-open-alarms = Open alarms
emergencies-no-open-alarms = No open alarms
emergencies-alert-shows-at-top = An alert shows at the top of every screen until it is closed.
emergencies-alerts-cannot-reach-this-desk = Alerts cannot reach this desk
emergencies-off-network = Off-network, only the alerts of those nearby reach this desk. Listen to the radio too.
emergencies-none-was-open-when-link = None was open when the link was last up. Listen to the radio until it is back.
emergencies-emergency-log = Emergency log
emergencies-log = Log
emergencies-what = What
emergencies-by = By
emergencies-nothing-logged-yet = Nothing logged yet
emergencies-every-alarm = Every alarm, and all that is done about it, is kept here with who and when.
emergencies-log-entries = Log entries
emergencies-group-state = Group state
emergencies-unit-alert = Unit’s alert
emergencies-priority-since-time = { $priority } since { $time }.
emergencies-state-not-confirmed = { $state }, not confirmed
emergencies-you-are-in-emergency = You are in emergency, so this is one too.
emergencies-asked-for-priority =
    { $priority ->
        [normal] Asked for normal
        [imminent-peril] Asked for imminent peril
       *[emergency] Asked for emergency
    }
emergencies-priority-granted = Priority granted
emergencies-raise-priority = Raise priority…
emergencies-cancel-priority = Cancel priority…
emergencies-raise-priority-question =
    { $subject ->
        [session] Raise the priority of this session?
       *[transfer] Raise the priority of this transfer?
    }
emergencies-raise-to-priority =
    { $priority ->
        [imminent-peril] Raise to imminent peril
       *[emergency] Raise to emergency
    }
emergencies-cancel-state-question =
    { $priority ->
        [imminent-peril] Cancel the imminent peril?
       *[emergency] Cancel the emergency?
    }
emergencies-cancel-state =
    { $priority ->
        [imminent-peril] Cancel the imminent peril
       *[emergency] Cancel the emergency
    }
emergencies-goes-on-at-normal =
    { $subject ->
        [session] The session goes on at normal priority.
       *[transfer] The transfer goes on at normal priority.
    }
emergencies-this-also-ends-emergency-on-party =
    { $priority ->
        [imminent-peril] This also ends the imminent peril on { $party }, and every member is told that it is over.
       *[emergency] This also ends the emergency on { $party }, and every member is told that it is over.
    }
emergencies-there-is-no-link = There is no link. The alert will wait until it is back, so use the radio too.
emergencies-raise-alert = Raise alert
emergencies-raise-emergency-alert-on-name = Raise an emergency alert on { $name }?
emergencies-raise-the-alert = Raise the alert
emergencies-everyone-told-of-alert =
    { $located ->
        [yes] Everyone in { $name } is told that you need help, with this desk’s position. All that you send is then an emergency, until you end it.
       *[no] Everyone in { $name } is told that you need help, with no position. All that you send is then an emergency, until you end it.
    }
emergencies-announcement = { $priority }: { $who }. { $what }.
emergencies-alarms = Alarms
emergencies-count-more-alarms-unseen =
    { $count ->
        [one] { $count } more alarm, { $unseen } not acknowledged
       *[other] { $count } more alarms, { $unseen } not acknowledged
    }
emergencies-count-more-alarms =
    { $count ->
        [one] { $count } more alarm
       *[other] { $count } more alarms
    }
emergencies-count-still-open =
    { $count ->
        [one] { $count } alarm is still open.
       *[other] { $count } alarms are still open.
    }
emergencies-your-alert-has-not-gone = Your alert has not been sent, and cannot reach the network while you are away. Call for help by radio.
emergencies-show-all-count = Show all { $count }
emergencies-alarms-may-be-missing-here = Alarms may be missing here.
emergencies-count-more-to-acknowledge = { $count } more to acknowledge.
emergencies-group-effect =
    { $priority ->
        [imminent-peril] This puts { $party } into imminent peril.
       *[emergency] This puts { $party } into emergency.
    }
emergencies-normal = Normal
emergencies-real = Real
emergencies-false-alarm = False alarm
emergencies-test = Test
emergencies-whole-group = Whole group, set by { $user }
emergencies-unknown-group = Unknown group
emergencies-user-as-alias = { $user } as { $alias }
emergencies-alert-on-no-group = Alert on no group
emergencies-message-to-you = Message to you
emergencies-message-to-group = Message to { $group }
emergencies-declared-to-you = Declared to you
emergencies-no-details = No details
emergencies-declared-on-group = Declared on { $group }
emergencies-ad-hoc-alert = Ad hoc alert
emergencies-ad-hoc-alert-about = Ad hoc alert: { $about }
emergencies-not-sent = Not sent
emergencies-trying-again = Trying again
emergencies-not-sent-yet = Not sent yet: no link
emergencies-refused-no-help-was-called = Refused: no help was called
emergencies-over =
    { $kind ->
        [group] Ended
       *[other] Cancelled
    }
emergencies-over-by =
    { $kind ->
        [group] Ended by { $user }
       *[other] Cancelled by { $user }
    }
emergencies-state-not-yet-seen = { $state }, not yet seen
emergencies-ending = Ending
emergencies-cancelling = Cancelling
emergencies-not-confirmed-since-time = Not confirmed since { $time }
emergencies-moved = Moved
emergencies-refused = Refused or unconfirmed
emergencies-asked-to-cancel = Asked to cancel
emergencies-unknown-alert-cancelled = Unknown alert cancelled
emergencies-own-emergency-began = Own emergency began
emergencies-own-emergency-ended = Own emergency ended
emergencies-link-lost = Link lost
emergencies-link-alarm-silenced = Link alarm silenced
emergencies-link-restored = Link restored
emergencies-could-not-hear = Could not hear
emergencies-could-not-hear-group = Could not hear { $group }
emergencies-hearing-group-again = Hearing { $group } again
emergencies-act-with-verdict =
    { $verdict ->
        [real] { $act }: real
        [false-alarm] { $act }: false alarm
       *[test] { $act }: test
    }
emergencies-ended = Ended
emergencies-what-on-group = { $what } on { $group }
emergencies-what-from-user = { $what } from { $user }
emergencies-what-from-user-on-group = { $what } from { $user } on { $group }
emergencies-close = Close
