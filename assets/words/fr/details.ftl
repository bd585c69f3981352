### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

details-details = Détails
details-find-recipient = Chercher un destinataire
details-no-known-recipients = Aucun destinataire connu
details-your-profile-lists-no-members = Votre profil ne liste aucun membre pour ce groupe. Ceux qui accusent réception paraîtront ici.
details-no-recipient-matches-filter = Aucun destinataire ne correspond au filtre.
details-recipients = Destinataires
details-written = Rédigé
details-arrived = Arrivé
details-left-this-computer = Parti de ce poste
details-server-took-it = Pris par le serveur
details-sender-clock = Horloge de l’émetteur
details-available-until = Disponible jusqu’à
details-asked-for = Demandé
details-status-number = Numéro de statut
details-from = De
details-sent-as = Envoyé en tant que
details-to = À
details-size = Taille
details-type = Type
details-checksum = Empreinte
details-kept-at = Emplacement
details-message-id = ID du message
details-message-to-party =
    { $kind ->
        [file] Fichier pour { $party }
        [status] Statut pour { $party }
       *[message] Message pour { $party }
    }
details-message-from-sender =
    { $kind ->
        [file] Fichier de { $sender }
        [status] Statut de { $sender }
       *[message] Message de { $sender }
    }
details-other-members = Autres membres
details-network-did-not-say-who = Le réseau n’a pas indiqué l’émetteur. Prudence.
details-unit = Unité
details-your-profile-lists-none = Votre profil n’en liste aucun.
details-for-duration = depuis { $duration }
details-not-expected = non attendu
details-added-at-time = ajout à { $time }
details-count-with-older-version =
    { $count ->
        [one] { $count } n’a qu’une ancienne version
       *[other] { $count } n’ont qu’une ancienne version
    }
details-no-later-than = au plus tard à
details-sent-again-time = renvoyé à { $time }
details-unit-clock-time = horloge { $time }
details-report = Accusé
details-unit-clock = Horloge de l’unité
details-not-stated = Non indiquée
details-not-allowed = Non autorisé
details-its-reports-arrive-only-off-network = Ses accusés n’arrivent que hors réseau
details-its-reports-arrive-only-on-network = Ses accusés n’arrivent que sur le réseau
details-no-report-can-arrive-without-link = Aucun accusé ne peut arriver sans liaison
details-no-reports-were-asked-for = Aucun accusé demandé :
details-so-silence-says-nothing-about = { $emphasis } le silence ne dit donc pas qui l’a reçu.
details-count-other-users-reported-without =
    { $count ->
        [one] { $count } autre utilisateur a répondu sans être attendu.
       *[other] { $count } autres utilisateurs ont répondu sans être attendus.
    }
details-only-those-who-report = Seuls ceux qui ont envoyé un accusé figurent ici. On ignore qui d’autre devrait l’avoir.
details-sha-256 = SHA-256
