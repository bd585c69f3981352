faults-count-faults-are-on-in-lab =
    { $count ->
        [one] A fault is on in the lab:
       *[other] { $count } faults are on in the lab:
    }
faults-show-faults = Show the faults
faults-switch-all-off = Switch all off
faults-now = Now
faults-at-next-message = At the next MESSAGE
faults-server-restarted-at-time = The server restarted at { $time }.
faults-new-fault = New fault
faults-when = When
faults-whose-requests = Whose requests
faults-times = Times
faults-with-none = With none, it lasts until switched off
faults-restart-server = Restart the server
faults-switch-on = Switch on
faults-message-and-invite = MESSAGE and INVITE
faults-sip-status = SIP status
faults-from-400-to-699 = From 400 to 699
faults-mcdata-warning = MCData warning
faults-optional-such-as-200 = Optional, such as 200
faults-milliseconds = Milliseconds
faults-of-each-answer = Of each answer, before the cut
faults-answer = Answer
faults-seconds = Seconds
faults-0-switches-aggregation-off = 0 switches aggregation off
faults-make-server-misbehave = Make the server misbehave
faults-faults-that-are-on = Faults that are on
faults-switched-on = Switched on
faults-no-fault-is-on = No fault is on
faults-one-that-you-switch = One that you switch on meets every desk and unit on this lab, unless you name a user.
faults-switch-off = Switch off
faults-what-must-be-whole-number = { $what } must be a whole number from { $least } to { $count }.
faults-status = The status
faults-warning = The warning
faults-the-delay = The delay
faults-octets = The octets
faults-the-seconds = The seconds
faults-count = The count
faults-answers-each-request-with-status = Answers each request with a status of your choice.
faults-delay = Delay
faults-waits-before-handling-each-message = Waits before handling each MESSAGE and INVITE.
faults-drop = Drop
faults-accepts-each-message = Accepts each MESSAGE, and passes nothing on.
faults-repeat = Repeat
faults-passes-each-message-on-twice = Passes each MESSAGE on twice.
faults-reorder = Reorder
faults-holds-message-back-until-sender = Holds a MESSAGE back until the sender’s next has been passed on, or for 2 seconds.
faults-cut-downloads = Cut downloads
faults-cuts-each-http-download-off = Cuts each HTTP download off.
faults-treats-requests-that-have-no = Treats requests that have no priority as under congestion.
faults-warn-of-release = Warn of release
faults-warns-sender-of-each-new = Warns the sender of each new file that it will be released.
faults-restart = Restart
faults-cuts-every-link = Cuts every link, and forgets all but tokens and stored files.
faults-aggregate = Aggregate
faults-gathers-group-reports = Gathers a group’s reports, and sends them as one.
faults-refuse-method-with-status = Refuse { $method } with { $status }
faults-refuse-with-warning = Refuse { $method } with { $status }, warning { $warning }
faults-delay-by-count-ms = Delay by { $count } ms
faults-cut-downloads-after-count-octets =
    { $count ->
        [one] Cut downloads after { $count } octet
       *[other] Cut downloads after { $count } octets
    }
faults-congest-and-answer =
    { $answer ->
        [reject] Congest, and reject
        [queue] Congest, and queue
       *[withhold] Congest, and withhold
    }
faults-restart-at-next-message = Restart at the next MESSAGE
faults-aggregate-no-reports = Aggregate no reports
faults-aggregate-reports-for-seconds-s = Aggregate reports for { $seconds } s
faults-everyone = everyone
faults-for-whom-until = For { $whom }, until switched off
faults-for-whom =
    { $count ->
        [one] For { $whom }, { $count } more time
       *[other] For { $whom }, { $count } more times
    }
faults-habit = Habit
faults-behaves-as-another-vendors = Behaves as some other vendors’ servers do.
faults-the-server = The server
faults-habit-hang-up-at-ping = Hangs up at a ping
faults-habit-need-voice-tag = Delivers only to voice clients
faults-habit-notify-by-user = Lists affiliations by user
faults-habit-small-chunks = Takes only small MSRP chunks
faults-habit-open-media = Opens the MSRP connection itself
faults-habit-odd-challenge = Spells its challenge oddly
faults-habit-odd-tokens = Spells its token reply oddly
faults-habit-general-icsi = Names only the general service
faults-habit-gzip = Compresses downloads
faults-habit-no-etag = Gives no ETag
faults-habit-busy = Has a busy file server
faults-habit-redirect = Redirects transfers
faults-habit-need-user-agent = Demands a User-Agent
