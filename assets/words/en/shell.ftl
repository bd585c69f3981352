shell-console-refused-that-http-status = The console refused that (HTTP { $status }).
shell-that-cannot-be-read = That cannot be read. Choose a file that still exists, not a folder.
shell-that-did-not-work-detail = That did not work ({ $detail }). Try again.
shell-this-page-has-no-valid = This page has no valid access token. Open the whole address that “mcdata serve” printed when it last started.
shell-this-page-cannot-reach-mcdata-serve = This page cannot reach “mcdata serve”. Check that it is still running.
shell-alerts-only = Alerts only
shell-active = Active
shell-not-confirmed-by-server = Not confirmed by the server
shell-not-active = Not active
shell-deactivate = Deactivate
shell-activate = Activate
shell-new-item-in-group =
    { $kind ->
        [file] New file from { $sender } in { $group }
       *[message] New message from { $sender } in { $group }
    }
shell-new-item =
    { $kind ->
        [file] New file from { $sender }
       *[message] New message from { $sender }
    }
shell-screens = Screens
shell-open = open
shell-this-network-is-lab = This network is a lab. Nothing reaches a real network.
shell-keyboard-shortcuts = Keyboard shortcuts
shell-jump-to = Jump to
shell-group-or-unit = Group or unit
shell-matches = Matches
shell-no-group-or-unit-has = No group or unit has that name.
shell-console-did-not-answer = The console did not answer. Check that it is running.
shell-no-link-since =
    { $offNetwork ->
        [yes] Not listening off-network since { $time }.
       *[no] No link to the network since { $time }.
    }
shell-nothing-can-arrive = Nothing can arrive.
shell-count-items-waiting-in-outbox =
    { $count ->
        [one] { $count } item waiting in the outbox.
       *[other] { $count } items waiting in the outbox.
    }
shell-what-you-send-will-wait = What you send will wait in the outbox.
shell-silence-alarm = Silence the alarm
shell-try-now = Try now
shell-count-items-not-sent =
    { $count ->
        [one] { $count } item not sent.
       *[other] { $count } items not sent.
    }
shell-what-has-waited-over-five = What has waited over five minutes goes only if you say so.
shell-what-is-held-goes-only = What is held goes only if you say so.
shell-what-was-written-on-network = What was written on the network goes only if you say so, and then only to those nearby.
shell-what-was-written-off-network = What was written off-network goes only if you say so, and then through the network.
shell-review = Review
shell-connected = Connected
shell-connecting = Connecting
shell-off-network = Off-network, not listening
shell-this-desk-hears-network-broadcast = This desk hears the network’s broadcast
shell-link = Link
shell-nothing-to-show = Nothing to show
shell-only-alerts-work = Only alerts work, and nothing is saved.
shell-this-screen-has-not-been = This screen has not been updated since { $time }.
shell-outbox = Outbox
shell-waiting = waiting
shell-count-more-in-outbox = And { $count } more, each shown in its conversation.
shell-nothing-is-waiting = Nothing is waiting
shell-waits-to-leave = What you send waits here until it has left this computer.
shell-waits-for-server = What you send waits here until the server has taken it.
shell-anywhere = Anywhere
shell-acknowledge-top-alarm = Acknowledge the top alarm, or a lost link
shell-ask-for-more-time = Ask for more time, or grant it
shell-this-list = This list
shell-in-list = In a list
shell-move = Move
shell-open-expand-or-tick = Open, expand or tick
shell-enter = Enter
shell-reply-to-selected-message = Reply to the selected message
shell-esc = Esc
shell-while-writing = While writing
shell-new-line = New line
shell-shift = Shift
shell-this-console-is-locked = This console is locked
shell-console-does-not-answer = The console does not answer
shell-account = Account
shell-as-aliases = as { $aliases }
shell-aliases = Roles
shell-only-network-can-vouch-for-role = Only the network can vouch for a role, so you send under your own name.
shell-roles-that-you-can-take = Roles that you can take on. While one is active, you can send as it.
shell-your-profile-lists-no-roles = Your profile lists no roles to take on. Ask the network’s administrator for one.
shell-jump-to-group-or-unit = Jump to a group or unit
shell-open-next-with-unread-messages = Open the next with unread messages
shell-write-message = Write a message
shell-search-history = Search the history
shell-this-list-while = This list, while typing
shell-open-in-second-window = Open in a second window
shell-window-title = { $screen } · MCData Console
shell-main-window = Main window
shell-show-main-window = Show the main window
shell-no-desk-is-open = No desk is open
shell-sign-in-from-main-window = No alert can arrive. Sign in from the main window, and this one will follow.
shell-browser-blocked-window = The browser blocked the second window. Allow pop-ups for this page, and try again.
shell-browser-keeps-alarms-silent = This browser keeps alarms silent until you click or type in this page.
shell-main-window-is-closed = The main window is closed. Open the address that “mcdata serve” printed, and open this window again from there.
shell-go-to-details = Go to the details
shell-hindrances = What hinders this desk
shell-show-in-full =
    { $others ->
        [0] Show in full
       *[other] Show in full, with +{ $others } more
    }
shell-no-notices = No notices
shell-what-is-listed = Overdue files, warnings about transmissions and other notices are listed here.
