### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

items-live-transfer = Transfert direct
items-inside-message = Dans le message
items-live-broadcast = Diffusion en direct
items-direct-off-network = Direct, hors réseau
items-from-server = du serveur
items-by-live-transfer = par transfert direct
items-in-message = dans le message
items-by-broadcast = par diffusion
items-by-live-broadcast = par diffusion en direct
items-directly = directement
items-server-keeps-file = Le serveur garde le fichier, et chaque unité l’y récupère.
items-units-receive-file-while-you = Les unités reçoivent le fichier pendant que vous l’envoyez.
items-file-arrives-with-its-offer = Le fichier arrive avec son offre : rien à récupérer.
items-network-sends-file-once = Le réseau envoie le fichier une fois, à tous ceux qui écoutent dans une zone.
items-network-passes-live-transfer-on-once = Le réseau relaie un transfert direct une fois, à tous ceux qui écoutent dans une zone.
items-file-goes-straight-to-those-nearby = Le fichier va droit aux unités à proximité. Elles ne peuvent le récupérer que tant que ce poste reste hors réseau.
items-unnamed-file = Fichier sans nom
items-chosen-members = Membres choisis
items-to-names =
    { $also ->
        [yes] Aussi à { $names }
       *[no] À { $names }
    }
items-not-sent-to-names = Non envoyé à { $names }
items-version = v{ $version }
items-have-version =
    { $reached ->
        [one] { $reached } sur { $expected } a la v{ $version }
       *[other] { $reached } sur { $expected } ont la v{ $version }
    }
items-has-only-version = N’a que la v{ $version }
items-replaced = Remplacé
items-replaced-not-recalled = Remplacé, non rappelé
items-show-new-version = Voir la nouvelle version
items-not-recalled =
    { $partly ->
        [yes] Rappelé en partie seulement : des unités peuvent encore le récupérer.
       *[no] Les unités peuvent encore récupérer cette ancienne version.
    }
items-open-file = Ouvrir le fichier
items-show-in-folder = Voir dans le dossier
items-save-copy = Enregistrer une copie
items-network-is-busy = Le réseau est saturé
items-network-withholds-permission-to-send = Le réseau suspend l’autorisation d’émettre
items-queued-by-network = Mis en file par le réseau
items-stored-by-network = Conservé par le réseau
items-it-goes-on-when-there = Il partira dès que possible
items-recipient-is-away = Le destinataire est absent ou n’a pas répondu
items-trying-again-at-time = Nouvel essai à { $time }
items-trying-again-shortly = Nouvel essai sous peu
items-as-alias = comme { $alias }
items-off-network = Hors réseau, émetteur non authentifié
items-accept = Accepter
items-send-now = Envoyer maintenant
items-do-not-send = Ne pas envoyer
items-later = Plus tard
items-show-less = Réduire
items-show-all = Tout afficher
items-sent-no-reports-asked-for = Envoyé, sans demande d’accusé
items-sent-count-reports =
    { $count ->
        [one] Envoyé, { $count } accusé
       *[other] Envoyé, { $count } accusés
    }
items-sent-no-report-yet = Envoyé, pas encore d’accusé
items-preview-of-name = Aperçu de { $name }
items-done-of-total = { $done } sur { $total }
items-rate-s = { $rate }/s
items-duration-left = reste { $duration }
items-this-waited-over-five-minutes = En attente depuis plus de cinq minutes : peut-être périmé.
items-this-was-held-while-desk = Retenu pendant que le poste était dans l’autre mode.
items-send-it-anyway = L’envoyer quand même ?
items-held-partly-gone =
    { $offNetwork ->
        [yes] Déjà parti en partie : envoi possible seulement hors réseau.
       *[no] Déjà parti en partie : envoi possible seulement sur le réseau.
    }
items-held-with-priority =
    { $offNetwork ->
        [yes] Prioritaire : envoi possible seulement hors réseau.
       *[no] Prioritaire : envoi possible seulement sur le réseau.
    }
items-it-was-written-on-network = Rédigé sur le réseau. Envoyé maintenant, il part hors réseau, aux seules unités à proximité.
items-it-was-written-off-network = Rédigé hors réseau. Envoyé maintenant, il passe par le réseau.
items-waiting = en attente
items-recovered = Récupéré
items-recovered-meaning = Envoyé en l’absence de ce poste, puis récupéré dans la mémoire de messages du réseau.
