### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

common-about = Objet
common-about-this-file = À propos de ce fichier
common-about-this-message = À propos de ce message
common-acknowledged = Acquittée
common-add-profile = Ajouter un profil
common-advanced = Avancé
common-after-delay = après { $delay }
common-alert = Alerte
common-alert-on-group = Alerte sur { $group }
common-all = Tous
common-all-that-you-send-afterwards = Tous vos envois suivants seront des urgences, jusqu’à ce que vous y mettiez fin.
common-attach-file = Joindre un fichier
common-back = Retour
common-broadcast = Diffusion
common-cancel = Annuler
common-cancelled = Annulée
common-check-connection = Tester la connexion
common-choose = Choisir…
common-choose-file = Choisir un fichier
common-close = Fermer
common-close-details = Fermer les détails
common-closed = Close
common-congest = Saturer
common-connect-to-network = Se connecter à un réseau
common-connection = Connexion
common-copied = Copié
common-could-not-load =
    { $what ->
        [list] Impossible de charger la liste
        [recipients] Impossible de charger les destinataires
        [details] Impossible de charger les détails
        [messages] Impossible de charger les messages
        [alarms] Impossible de charger les alarmes
        [log] Impossible de charger le journal
        [history] Impossible de charger l’historique
        [overview] Impossible de charger la synthèse
        [units] Impossible de charger les unités
        [lab-units] Impossible de charger les unités simulées
        [bearers] Impossible de charger les supports
        [faults] Impossible de charger les pannes
        [suite] Impossible de charger la suite
        [map] Impossible de charger la carte
        [outbox] Impossible de charger la file d’envoi
        [console] Impossible de charger la console
        [message] Impossible de charger le message
        [trace] Impossible de charger la trace
       *[screen] Impossible de charger cet écran
    }
common-count-bytes =
    { $count ->
        [one] { $count } octet
       *[other] { $count } octets
    }
common-count-days =
    { $count ->
        [one] { $count } jour
       *[other] { $count } jours
    }
common-data-folder = Dossier des données
common-dismiss = Masquer
common-dispatch = Régulation
common-done = Terminé
common-downloaded = Téléchargé
common-edit = Modifier
common-edit-connection = Modifier la connexion
common-emergencies = Urgences
common-emergency = Urgence
common-english = English
common-everyone = Tous
common-export = Exporter
common-exporting = Export en cours…
common-failed = Échec
common-french = Français (traduit par un modèle)
common-from-sender = De { $sender }
common-go-back = Revenir
common-go-off-network = Passer hors réseau…
common-goal =
    { $status ->
        [downloaded] Téléchargé par { $reached } sur { $expected }
        [replied] Réponse de { $reached } sur { $expected }
        [read] Lu par { $reached } sur { $expected }
       *[delivered] Reçu par { $reached } sur { $expected }
    }
common-group = Groupe
common-groups = Groupes
common-history = Historique
common-hours-and-minutes = { $hours } h { $minutes } min
common-imminent-peril = Péril imminent
common-kind-of-fault = Type de panne
common-lab = Labo
common-label = { $name } :
common-label-not-allowed = { $label } : non autorisé
common-language = Langue
common-last-known = Dernier état connu
common-latest = Derniers
common-list-may-be-old = La liste date peut-être. { $problem }
common-live = Direct
common-live-session = Session en direct
common-loading =
    { $what ->
        [list] Chargement de la liste…
        [recipients] Chargement des destinataires…
        [details] Chargement des détails…
        [messages] Chargement des messages…
        [alarms] Chargement des alarmes…
        [log] Chargement du journal…
        [history] Chargement de l’historique…
        [overview] Chargement de la synthèse…
        [units] Chargement des unités…
        [lab-units] Chargement des unités simulées…
        [bearers] Chargement des supports…
        [faults] Chargement des pannes…
        [suite] Chargement de la suite…
        [map] Chargement de la carte…
        [outbox] Chargement de la file d’envoi…
        [console] Chargement de la console…
        [message] Chargement du message…
        [trace] Chargement de la trace…
       *[screen] Chargement de cet écran…
    }
common-log-off = Fermer la session
common-mandatory = Obligatoire
common-map = Carte
common-mcdata-console = MCData Console
common-message = Message
common-messages = Messages
common-method = Méthode
common-minutes = { $minutes } min
common-minutes-and-seconds = { $minutes } min { $seconds } s
common-name = Nom
common-names-and-count-more =
    { $count ->
        [one] { $names } et { $count } autre
       *[other] { $names } et { $count } autres
    }
common-nearby = À proximité
common-network = le réseau
common-no-match = Aucun résultat
common-no-reports = Sans accusé
common-nobody = Personne
common-not-cancelled = Non annulée
common-not-connected = Non connecté
common-not-copied = Non copié.
common-notices = Avis
common-octets = Octets
common-off-network = Hors réseau
common-open = Ouvrir
common-passed = Réussi
common-path = Voie
common-priority = Priorité
common-queue = Mettre en file
common-quick-texts = Textes rapides
common-raised = Déclenchée
common-reason = Motif : { $reason }
common-refresh = Actualiser
common-refuse = Refuser
common-reject = Refuser
common-rejected = Refusé
common-remove-this-filter = Retirer ce filtre
common-save-and-connect = Enregistrer et se connecter
common-seconds = { $seconds } s
common-send = Envoyer
common-sending = Envoi en cours
common-sent = Envoyé
common-settings = Réglages
common-show = Voir
common-show-in-its-conversation = Voir dans sa conversation
common-show-on-wire = Voir dans la trace
common-show-only = Filtrer
common-sign-in = S’identifier
common-simulation = Simulation
common-sip-proxy = Proxy SIP
common-size =
    { $unit ->
        [kB] { $size } ko
        [MB] { $size } Mo
        [GB] { $size } Go
       *[TB] { $size } To
    }
common-skipped = Ignoré
common-state-last-known = { $state }, dernier état connu
common-status = Statut
common-steps = Étapes
common-stop = Arrêter
common-stop-replying = Abandonner la réponse
common-text = Texte
common-text-is-selected = Le texte est sélectionné : copiez-le au clavier.
common-this-desk = Ce poste
common-time = Heure
common-to-party = À { $party }
common-today = Aujourd’hui
common-totals = Totaux
common-trace = Trace
common-try-again = Réessayer
common-units = Unités
common-unknown-sender = Émetteur inconnu
common-unread = à lire
common-upload = Dépôt
common-waiting = En attente
common-warnings-and-ending = Préavis et arrêt
common-whole-group = Tout le groupe
common-withhold = Suspendre
common-within-delay = en { $delay } au plus
common-you = Vous
common-you-in-sentence = vous
