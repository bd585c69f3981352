### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

shell-console-refused-that-http-status = La console a refusé (HTTP { $status }).
shell-that-cannot-be-read = Lecture impossible. Choisissez un fichier qui existe encore, pas un dossier.
shell-that-did-not-work-detail = Échec ({ $detail }). Réessayez.
shell-this-page-has-no-valid = Cette page n’a pas de jeton d’accès valide. Ouvrez l’adresse complète affichée par « mcdata serve » à son dernier démarrage.
shell-this-page-cannot-reach-mcdata-serve = Cette page ne joint pas « mcdata serve ». Vérifiez qu’il tourne toujours.
shell-alerts-only = Alertes seules
shell-active = Actif
shell-not-confirmed-by-server = Non confirmé par le serveur
shell-not-active = Inactif
shell-deactivate = Désactiver
shell-activate = Activer
shell-new-item-in-group =
    { $kind ->
        [file] Nouveau fichier de { $sender } dans { $group }
       *[message] Nouveau message de { $sender } dans { $group }
    }
shell-new-item =
    { $kind ->
        [file] Nouveau fichier de { $sender }
       *[message] Nouveau message de { $sender }
    }
shell-screens = Écrans
shell-open = en cours
shell-this-network-is-lab = Ce réseau est un labo. Rien n’atteint un réseau réel.
shell-keyboard-shortcuts = Raccourcis clavier
shell-jump-to = Aller à
shell-group-or-unit = Groupe ou unité
shell-matches = Résultats
shell-no-group-or-unit-has = Aucun groupe ni unité de ce nom.
shell-console-did-not-answer = La console n’a pas répondu. Vérifiez qu’elle tourne.
shell-no-link-since =
    { $offNetwork ->
        [yes] Pas d’écoute hors réseau depuis { $time }.
       *[no] Pas de liaison avec le réseau depuis { $time }.
    }
shell-nothing-can-arrive = Rien ne peut arriver.
shell-count-items-waiting-in-outbox =
    { $count ->
        [one] { $count } élément dans la file d’envoi.
       *[other] { $count } éléments dans la file d’envoi.
    }
shell-what-you-send-will-wait = Vos envois attendront dans la file.
shell-silence-alarm = Couper l’alarme
shell-try-now = Réessayer
shell-count-items-not-sent =
    { $count ->
        [one] { $count } élément non envoyé.
       *[other] { $count } éléments non envoyés.
    }
shell-what-has-waited-over-five = Ce qui attend depuis plus de cinq minutes ne part que sur votre ordre.
shell-what-is-held-goes-only = Ce qui est retenu ne part que sur votre ordre.
shell-what-was-written-on-network = Ce qui a été rédigé sur le réseau ne part que sur votre ordre, et aux seules unités à proximité.
shell-what-was-written-off-network = Ce qui a été rédigé hors réseau ne part que sur votre ordre, et par le réseau.
shell-review = Examiner
shell-connected = Connecté
shell-connecting = Connexion…
shell-off-network = Hors réseau, sans écoute
shell-this-desk-hears-network-broadcast = Ce poste reçoit la diffusion du réseau
shell-link = Liaison
shell-nothing-to-show = Rien à afficher
shell-only-alerts-work = Seules les alertes fonctionnent, et rien n’est enregistré.
shell-this-screen-has-not-been = Cet écran n’est plus à jour depuis { $time }.
shell-outbox = File d’envoi
shell-waiting = en attente
shell-count-more-in-outbox = Et { $count } de plus, à voir dans leur conversation.
shell-nothing-is-waiting = Rien en attente
shell-waits-to-leave = Vos envois attendent ici d’avoir quitté ce poste.
shell-waits-for-server = Vos envois attendent ici d’être pris par le serveur.
shell-anywhere = Partout
shell-acknowledge-top-alarm = Acquitter la première alarme ou la liaison perdue
shell-ask-for-more-time = Demander ou accorder un délai
shell-this-list = Cette liste
shell-in-list = Dans une liste
shell-move = Se déplacer
shell-open-expand-or-tick = Ouvrir, déplier ou cocher
shell-enter = Entrée
shell-reply-to-selected-message = Répondre au message choisi
shell-esc = Échap
shell-while-writing = En rédaction
shell-new-line = Nouvelle ligne
shell-shift = Maj
shell-this-console-is-locked = Cette console est verrouillée
shell-console-does-not-answer = La console ne répond pas
shell-account = Compte
shell-as-aliases = comme { $aliases }
shell-aliases = Rôles
shell-only-network-can-vouch-for-role = Seul le réseau peut garantir un rôle : vous émettez sous votre nom.
shell-roles-that-you-can-take = Les rôles que vous pouvez prendre. Un rôle actif permet d’émettre sous son nom.
shell-your-profile-lists-no-roles = Votre profil ne liste aucun rôle. Demandez-en un à l’administrateur du réseau.
shell-jump-to-group-or-unit = Aller à un groupe ou une unité
shell-open-next-with-unread-messages = Ouvrir les prochains non lus
shell-write-message = Écrire un message
shell-search-history = Chercher dans l’historique
shell-this-list-while = Cette liste, pendant la saisie
shell-open-in-second-window = Ouvrir dans une seconde fenêtre
shell-window-title = { $screen } · MCData Console
shell-main-window = Fenêtre principale
shell-show-main-window = Afficher la fenêtre principale
shell-no-desk-is-open = Aucun poste n’est ouvert
shell-sign-in-from-main-window = Aucune alerte ne peut arriver. Connectez-vous dans la fenêtre principale, et celle-ci suivra.
shell-browser-blocked-window = Le navigateur a bloqué la seconde fenêtre. Autorisez les fenêtres surgissantes pour cette page, puis réessayez.
shell-browser-keeps-alarms-silent = Ce navigateur garde les alarmes muettes tant que vous n’avez ni cliqué ni tapé dans cette page.
shell-main-window-is-closed = La fenêtre principale est fermée. Ouvrez l’adresse affichée par « mcdata serve », puis rouvrez cette fenêtre à partir de là.
shell-go-to-details = Aller aux détails
shell-hindrances = Ce qui gêne ce poste
shell-show-in-full =
    { $others ->
        [0] Tout afficher
       *[other] Tout afficher, +{ $others } de plus
    }
shell-no-notices = Aucun avis
shell-what-is-listed = Les fichiers en retard, les avertissements sur les transmissions et les autres avis sont listés ici.
