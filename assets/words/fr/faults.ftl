### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

faults-count-faults-are-on-in-lab =
    { $count ->
        [one] Une panne active dans le labo :
       *[other] { $count } pannes actives dans le labo :
    }
faults-show-faults = Voir les pannes
faults-switch-all-off = Tout désactiver
faults-now = Maintenant
faults-at-next-message = Au prochain MESSAGE
faults-server-restarted-at-time = Le serveur a redémarré à { $time }.
faults-new-fault = Nouvelle panne
faults-when = Quand
faults-whose-requests = Requêtes de
faults-times = Nombre de fois
faults-with-none = Vide : jusqu’à désactivation
faults-restart-server = Redémarrer le serveur
faults-switch-on = Activer
faults-message-and-invite = MESSAGE et INVITE
faults-sip-status = Code SIP
faults-from-400-to-699 = De 400 à 699
faults-mcdata-warning = Avertissement MCData
faults-optional-such-as-200 = Facultatif, par exemple 200
faults-milliseconds = Millisecondes
faults-of-each-answer = De chaque réponse, avant la coupure
faults-answer = Réponse
faults-seconds = Secondes
faults-0-switches-aggregation-off = 0 désactive l’agrégation
faults-make-server-misbehave = Provoquer une panne du serveur
faults-faults-that-are-on = Pannes actives
faults-switched-on = Actives
faults-no-fault-is-on = Aucune panne active
faults-one-that-you-switch = Une panne activée touche tous les postes et unités du labo, sauf si vous désignez un utilisateur.
faults-switch-off = Désactiver
faults-what-must-be-whole-number = { $what } : saisissez un nombre entier de { $least } à { $count }.
faults-status = Code
faults-warning = Avertissement
faults-the-delay = Délai
faults-octets = Octets
faults-the-seconds = Secondes
faults-count = Nombre de fois
faults-answers-each-request-with-status = Répond à chaque requête par le code de votre choix.
faults-delay = Retarder
faults-waits-before-handling-each-message = Attend avant de traiter chaque MESSAGE et INVITE.
faults-drop = Perdre
faults-accepts-each-message = Accepte chaque MESSAGE sans rien transmettre.
faults-repeat = Répéter
faults-passes-each-message-on-twice = Transmet chaque MESSAGE deux fois.
faults-reorder = Inverser
faults-holds-message-back-until-sender = Retient un MESSAGE jusqu’au passage du suivant du même émetteur, ou 2 secondes.
faults-cut-downloads = Couper les téléchargements
faults-cuts-each-http-download-off = Interrompt chaque téléchargement HTTP.
faults-treats-requests-that-have-no = Traite les requêtes sans priorité comme en congestion.
faults-warn-of-release = Préavis d’arrêt
faults-warns-sender-of-each-new = Prévient l’émetteur de chaque nouveau fichier de son arrêt.
faults-restart = Redémarrer
faults-cuts-every-link = Coupe toutes les liaisons et oublie tout, sauf jetons et fichiers stockés.
faults-aggregate = Agréger
faults-gathers-group-reports = Regroupe les accusés d’un groupe en un seul envoi.
faults-refuse-method-with-status = Refuser { $method } par { $status }
faults-refuse-with-warning = Refuser { $method } par { $status }, avertissement { $warning }
faults-delay-by-count-ms = Retarder de { $count } ms
faults-cut-downloads-after-count-octets =
    { $count ->
        [one] Couper les téléchargements après { $count } octet
       *[other] Couper les téléchargements après { $count } octets
    }
faults-congest-and-answer =
    { $answer ->
        [reject] Saturer et refuser
        [queue] Saturer et mettre en file
       *[withhold] Saturer et suspendre
    }
faults-restart-at-next-message = Redémarrer au prochain MESSAGE
faults-aggregate-no-reports = N’agréger aucun accusé
faults-aggregate-reports-for-seconds-s = Agréger les accusés pendant { $seconds } s
faults-everyone = tous
faults-for-whom-until = Pour { $whom }, jusqu’à désactivation
faults-for-whom = Pour { $whom }, encore { $count } fois
faults-habit = Habitude
faults-behaves-as-another-vendors = Se comporte comme les serveurs de certains autres fournisseurs.
faults-the-server = Le serveur
faults-habit-hang-up-at-ping = Raccroche à un ping
faults-habit-need-voice-tag = Ne remet qu’aux clients voix
faults-habit-notify-by-user = Liste les affiliations par utilisateur
faults-habit-small-chunks = N’accepte que de petits blocs MSRP
faults-habit-open-media = Ouvre lui-même la connexion MSRP
faults-habit-odd-challenge = Écrit son défi de façon inhabituelle
faults-habit-odd-tokens = Écrit ses jetons de façon inhabituelle
faults-habit-general-icsi = Ne nomme que le service général
faults-habit-gzip = Compresse les téléchargements
faults-habit-no-etag = Ne donne pas d’ETag
faults-habit-busy = A un serveur de fichiers occupé
faults-habit-redirect = Redirige les transferts
faults-habit-need-user-agent = Exige un User-Agent
