off-network-sent-means-only = “Sent” means only that it left this computer. The reports are not authenticated.
off-network-sender-is-not-authenticated = The sender is not authenticated: anyone nearby could have used this name.
off-network-this-file-travels-off-network = This file travels off-network. Go off-network first.
off-network-this-file-travels-on-network = This file travels on the network. Go back on the network first.
off-network-texts-and-files-go-straight = Texts, files and alerts go straight to those nearby, with no server.
off-network-go-back-on-network = Go back on the network
off-network-how-many-nearby =
    { $count ->
        [0] Nobody nearby
       *[other] { $count } nearby
    }
off-network-nobody-is-heard-yet = Nobody is heard yet
off-network-unit-appears-here-once = A unit appears here once it is off-network too, and on the same local network.
off-network-each-id-is-only-claim = Each ID is only a claim. Choose one to write to it.
off-network-nearby-users = Nearby users
off-network-nearby-heard-off-network = Nearby: heard off-network
off-network-off-network = Off-network.
off-network-you-are-in-emergency = You are in emergency. Off-network, what you send goes at normal priority.
off-network-go-off-network-question = Go off-network?
off-network-go-off-network = Go off-network
off-network-desk-leaves-server-until-you = The desk leaves the server until you go back. Texts, files and alerts reach only those nearby.
off-network-anyone-nearby-can-use-any-name = { $emphasis } anyone nearby can use any name.
off-network-count-items-in-outbox-will =
    { $count ->
        [one] { $count } item in the outbox will be held, and sent only if you say so.
       *[other] { $count } items in the outbox will be held, and sent only if you say so.
    }
off-network-nearby-at-address = Nearby, at { $address }
off-network-not-heard-nearby = Not heard nearby
off-network-members-nearby =
    { $count ->
        [one] { $nearby } of { $count } member nearby
       *[other] { $nearby } of { $count } members nearby
    }
off-network-not-in-your-profile-claims = Not in your profile. Claims to be “{ $name }”
off-network-not-in-your-profile = Not in your profile
off-network-not-authenticated = Not authenticated
off-network-only-nearby-alerts = Only alerts nearby are heard. Senders are not authenticated.
off-network-only-nearby-alerts-and = Alerts on the network are not heard, and senders are not authenticated:
off-network-those-nearby-told-of-alert = The members of { $name } who are nearby are told that you need help, again and again until you cancel it. Nobody on the network is, so use the radio too.
off-network-those-nearby-are-told = Those nearby are told that you no longer need help.
off-network-only-those-nearby-are-told = Only those nearby are told. On the network the alert stands until you go back and cancel it there.
off-network-not-heard = Not yet heard
off-network-nobody-has-answered = Nobody nearby has answered
off-network-contact-lost-since = Contact lost since { $time }
