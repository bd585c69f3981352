common-about = About
common-about-this-file = About this file
common-about-this-message = About this message
common-acknowledged = Acknowledged
common-add-profile = Add a profile
common-advanced = Advanced
common-after-delay = after { $delay }
common-alert = Alert
common-alert-on-group = Alert on { $group }
common-all = All
common-all-that-you-send-afterwards = All that you send afterwards is an emergency too, until you end it.
common-attach-file = Attach a file
common-back = Back
common-broadcast = Broadcast
common-cancel = Cancel
common-cancelled = Cancelled
common-check-connection = Check the connection
common-choose = Choose…
common-choose-file = Choose a file
common-close = Close
common-close-details = Close the details
common-closed = Closed
common-congest = Congest
common-connect-to-network = Connect to a network
common-connection = Connection
common-copied = Copied
common-could-not-load =
    { $what ->
        [list] Could not load the list
        [recipients] Could not load the recipients
        [details] Could not load the details
        [messages] Could not load messages
        [alarms] Could not load the alarms
        [log] Could not load the log
        [history] Could not load the history
        [overview] Could not load the overview
        [units] Could not load the units
        [lab-units] Could not load the simulated units
        [bearers] Could not load the bearers
        [faults] Could not load the faults
        [suite] Could not load the suite
        [map] Could not load the map
        [outbox] Could not load the outbox
        [console] Could not load the console
        [message] Could not load the message
        [trace] Could not load the trace
       *[screen] Could not load this screen
    }
common-count-bytes =
    { $count ->
        [one] { $count } byte
       *[other] { $count } bytes
    }
common-count-days =
    { $count ->
        [one] { $count } day
       *[other] { $count } days
    }
common-data-folder = Data folder
common-dismiss = Dismiss
common-dispatch = Dispatch
common-done = Done
common-downloaded = Downloaded
common-edit = Edit
common-edit-connection = Edit the connection
common-emergencies = Emergencies
common-emergency = Emergency
common-english = English
common-everyone = Everyone
common-export = Export
common-exporting = Exporting…
common-failed = Failed
common-french = Français (traduit par un modèle)
common-from-sender = From { $sender }
common-go-back = Go back
common-go-off-network = Go off-network…
common-goal =
    { $status ->
        [downloaded] { $reached } of { $expected } downloaded
        [replied] { $reached } of { $expected } replied
        [read] { $reached } of { $expected } read
       *[delivered] { $reached } of { $expected } delivered
    }
common-group = Group
common-groups = Groups
common-history = History
common-hours-and-minutes = { $hours } h { $minutes } min
common-imminent-peril = Imminent peril
common-kind-of-fault = Kind of fault
common-lab = Lab
common-label = { $name }:
common-label-not-allowed = { $label }: not allowed
common-language = Language
common-last-known = Last known
common-latest = Latest
common-list-may-be-old = The list may be old. { $problem }
common-live = Live
common-live-session = Live session
common-loading =
    { $what ->
        [list] Loading the list…
        [recipients] Loading the recipients…
        [details] Loading the details…
        [messages] Loading messages…
        [alarms] Loading the alarms…
        [log] Loading the log…
        [history] Loading the history…
        [overview] Loading the overview…
        [units] Loading the units…
        [lab-units] Loading the simulated units…
        [bearers] Loading the bearers…
        [faults] Loading the faults…
        [suite] Loading the suite…
        [map] Loading the map…
        [outbox] Loading the outbox…
        [console] Loading the console…
        [message] Loading the message…
        [trace] Loading the trace…
       *[screen] Loading this screen…
    }
common-log-off = Log off
common-mandatory = Mandatory
common-map = Map
common-mcdata-console = MCData Console
common-message = Message
common-messages = Messages
common-method = Method
common-minutes = { $minutes } min
common-minutes-and-seconds = { $minutes } min { $seconds } s
common-name = Name
common-names-and-count-more = { $names } and { $count } more
common-nearby = Nearby
common-network = the network
common-no-match = No match
common-no-reports = No reports
common-nobody = Nobody
common-not-cancelled = Not cancelled
common-not-connected = Not connected
common-not-copied = Not copied.
common-notices = Notices
common-octets = Octets
common-off-network = Off-network
common-open = Open
common-passed = Passed
common-path = Path
common-priority = Priority
common-queue = Queue
common-quick-texts = Quick texts
common-raised = Raised
common-reason = Reason: { $reason }
common-refresh = Refresh
common-refuse = Refuse
common-reject = Reject
common-rejected = Rejected
common-remove-this-filter = Remove this filter
common-save-and-connect = Save and connect
common-seconds = { $seconds } s
common-send = Send
common-sending = Sending
common-sent = Sent
common-settings = Settings
common-show = Show
common-show-in-its-conversation = Show in its conversation
common-show-on-wire = Show on the wire
common-show-only = Show only
common-sign-in = Sign in
common-simulation = Simulation
common-sip-proxy = SIP proxy
common-size =
    { $unit ->
        [kB] { $size } kB
        [MB] { $size } MB
        [GB] { $size } GB
       *[TB] { $size } TB
    }
common-skipped = Skipped
common-state-last-known = { $state }, last known
common-status = Status
common-steps = Steps
common-stop = Stop
common-stop-replying = Stop replying
common-text = Text
common-text-is-selected = The text is selected: copy it with the keyboard.
common-this-desk = This desk
common-time = Time
common-to-party = To { $party }
common-today = Today
common-totals = Totals
common-trace = Trace
common-try-again = Try again
common-units = Units
common-unknown-sender = Unknown sender
common-unread = unread
common-upload = Upload
common-waiting = Waiting
common-warnings-and-ending = Warnings and ending
common-whole-group = Whole group
common-withhold = Withhold
common-within-delay = within { $delay }
common-you = You
common-you-in-sentence = you
