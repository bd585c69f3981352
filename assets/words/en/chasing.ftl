chasing-deadline-button = Deadline…
chasing-deadline = Deadline
chasing-remove-deadline = Remove the deadline
chasing-set-deadline = Set the deadline
chasing-it-counts-from-now = It counts from now. Each repeat gets the same time again, and after the last you are told who is missing.
chasing-no-deadline = No deadline
chasing-if-someone-still-lacks-it = If someone is still missing
chasing-overdue-since-time =
    { $count ->
        [0] Overdue since { $time }
        [one] Overdue since { $time }, { $count } repeat left
       *[other] Overdue since { $time }, { $count } repeats left
    }
chasing-due-at-time =
    { $count ->
        [0] Due at { $time }
        [one] Due at { $time }, { $count } repeat left
       *[other] Due at { $time }, { $count } repeats left
    }
chasing-sent-offers-times = Sent { $offers } times
chasing-name-is-overdue = { $name } to { $party } is overdue.
chasing-missing = Missing: { $missing }.
chasing-no-reply-from = No reply from: { $missing }.
chasing-replies-due =
    { $missed ->
        [yes] overdue since { $time }
       *[no] due { $time }
    }
chasing-count-repeats-left =
    { $count ->
        [one] { $count } repeat left
       *[other] { $count } repeats left
    }
chasing-overdue = Overdue
chasing-send-again = Send again
chasing-send-again-to-count = Send again to { $count }
chasing-include-count-who-rejected = Include { $count } who rejected
chasing-due-in-minutes-min = Due in { $minutes } min
chasing-due-in-hours-h = Due in { $hours } h
chasing-then-send-again-up =
    { $count ->
        [0] Then tell me
        [one] Then send again once
       *[other] Then send again up to { $count } times
    }
chasing-goes-again-on-return = If overdue or sent again, it goes once more to a signed-out unit when that unit is back.
