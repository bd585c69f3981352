### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

settings-lost-link = Liaison perdue
settings-test-sounds = Tester les sons
settings-each-repeats-until-its-alarm = Chacun se répète jusqu’à l’acquittement de son alarme.
settings-alert-with-emergency = Alerte avec une urgence
settings-emergency-text-or-file = Un texte ou fichier d’urgence à un groupe y déclenche aussi votre alerte.
settings-raise-alert-too = Déclencher aussi une alerte
settings-text-on-acknowledging = Texte à l’acquittement
settings-tells-unit-that-its-alert = Indique à l’unité que son alerte a été vue. Laissez vide pour ne rien envoyer.
settings-nothing-is-sent = Aucun envoi
settings-that-id-has-program-already = Cet ID a déjà un programme. Retirez-le d’abord.
settings-numeric-id-goes-up-to-highest = Un ID numérique va jusqu’à { $highest }. Vérifiez le nombre.
settings-programs-for-application-data = Programmes pour les données d’application
settings-data-for-application-is-never = Les données d’une application ne s’affichent jamais en message. Son programme est lancé au besoin et les lit sur l’entrée standard.
settings-add-application = Ajouter une application
settings-applications = Applications
settings-remove-application-id = Retirer l’application { $id }
settings-application-id = ID de l’application
settings-0-to-255 = 0 à 255, ou un nom.
settings-program = Programme
settings-its-path = Son chemin. Aucun shell n’est utilisé.
settings-arguments-one-on-each-line = Arguments, un par ligne
settings-save-application = Enregistrer l’application
settings-state-of-archive = État de l’archive
settings-count-waiting-to-be-copied = { $count } à copier
settings-up-to-date = À jour
settings-encrypted = Chiffré
settings-not-encrypted = Non chiffré
settings-last-copied-time = Dernière copie : { $time }
settings-backing-up = Sauvegarde en cours…
settings-backup = Sauvegarde
settings-copy-of-history-and-its-files = Une copie de l’historique et de ses fichiers, sans arrêter le poste.
settings-back-up = Sauvegarder
settings-restore-button = Restaurer…
settings-restore-backup = Restaurer une sauvegarde ?
settings-restore = Restaurer
settings-desk-signs-out = La sauvegarde est d’abord vérifiée. Le poste se déconnecte ensuite, reprend son historique et se reconnecte ; rien ne lui parvient pendant cet instant. L’historique actuel est mis de côté dans le dossier des données, pas supprimé.
settings-backup-is-restored = La sauvegarde { $path } est restaurée. Ce qui était dans sa boîte d’envoi attend que vous l’envoyiez.
settings-retention-applies-to-it = La durée de conservation s’appliquera aussi à l’historique restauré.
settings-trail-records-loss = La piste fait état d’une perte.
settings-folder-of-backup = Dossier de la sauvegarde
settings-remove-value = Retirer « { $value } »
settings-leave-simulation = Quitter la simulation
settings-sign-out = Se déconnecter
settings-built-in-lab = Le labo intégré, une simulation
settings-signed-in = Identifié
settings-profile-was-given-at-start = Le profil a été imposé au démarrage : il ne se change pas ici.
settings-listening-on-address = À l’écoute sur { $address }. Aucun serveur, aucun chiffrement.
settings-not-listening = Pas à l’écoute. Aucun serveur, aucun chiffrement.
settings-this-desk-hears-network-broadcast = Ce poste reçoit la diffusion du réseau : les fichiers d’un groupe peuvent arriver ainsi.
settings-signs-out = Déconnecte, et efface l’identification et les mots de passe que cet ordinateur a enregistrés.
settings-proxy = Proxy
settings-proxy-in-use = Proxy utilisé
settings-proxy-last-tried = Dernier proxy essayé
settings-this-computer-forgets-your-sign = Cet ordinateur oublie votre identification et tout mot de passe SIP : la personne suivante devra s’identifier.
settings-this-computer-forgets-access-token = Cet ordinateur oublie le jeton d’accès et tout mot de passe SIP enregistrés pour ce profil.
settings-secret-remains = Le jeton ou le mot de passe reste dans le fichier du profil, car la console ne modifie qu’un fichier qu’elle sait avoir écrit. Quiconque ouvre le profil peut s’en servir.
settings-in-use = Actif
settings-switch = Changer
settings-each-profile-keeps-its-own = Chaque profil garde ses messages et son historique. Un seul est ouvert à la fois.
settings-switch-profile = Changer de profil
settings-desk-of-profile-opens = Le poste de { $profile } s’ouvre à sa place.
settings-new-quick-text = Nouveau texte rapide
settings-text-that-you-send-often = Un texte que vous envoyez souvent
settings-add = Ajouter
settings-type-ending-such-as-exe = Saisissez une extension comme .exe, un type comme application/zip ou une famille comme video/*.
settings-choose-unit = Choisir une unité
settings-accept-without-asking = Accepter d’office
settings-file-up-to-this-size = Jusqu’à cette taille, un fichier se télécharge seul, sauf s’il est bloqué ci-dessous.
settings-always-ask = Demander
settings-largest-file = Taille maximale
settings-larger-or-blocked-file-is-rejected = Un fichier plus gros ou bloqué est refusé, même obligatoire. En urgence, il est tout de même proposé.
settings-no-limit = Sans limite
settings-blocked-types = Types bloqués
settings-by-name-ending = Par extension ou par type de média.
settings-type-to-block = Type à bloquer
settings-exe-or-video = .exe ou video/*
settings-block-type = Bloquer le type
settings-block = Bloquer
settings-blocked-senders = Émetteurs bloqués
settings-only-their-files = Leurs fichiers seulement. Leurs textes et alertes arrivent toujours.
settings-sender-to-block = Émetteur à bloquer
settings-block-sender = Bloquer l’émetteur
settings-for-ever = Sans limite
settings-keep-history = Conserver l’historique
settings-anything-older-is-deleted = Ce qui est plus ancien est supprimé, avec ses fichiers.
settings-delete-history-after-count-days =
    { $count ->
        [one] Supprimer l’historique après { $count } jour ?
       *[other] Supprimer l’historique après { $count } jours ?
    }
settings-delete-older-history = Supprimer l’ancien historique
settings-older-messages = Les messages, accusés et fichiers plus anciens sont supprimés de tous les profils de ce poste, dès maintenant et à l’avenir. Seule une sauvegarde peut les rendre. La piste d’audit reste vérifiable.
settings-follow-system = Comme le système
settings-dark = Sombre
settings-light = Clair
settings-changes-are-saved-as-you = Les modifications sont enregistrées aussitôt.
settings-theme = Thème
settings-notifications = Notifications
settings-for-what-arrives-while-desktop = Pour ce qui arrive quand la fenêtre n’est pas au premier plan. Une alarme notifie toujours.
settings-show-notifications = Afficher les notifications
settings-reports-for-texts = Accusés des textes
settings-what-text-asks-its-recipients = Ce qu’un texte demande à ses destinataires, sauf choix contraire à l’envoi.
settings-receiving-files = Réception des fichiers
settings-profiles = Profils
settings-about = À propos
settings-version = Version
settings-mcdata-console-version = MCData Console { $version }
settings-simulation-is-not-copied = Ils régissent votre historique réel : réglez-les sur un réseau, pas ici. La simulation n’est jamais copiée dans l’archive.
settings-retention-and-archive = Durée de conservation et archive partagée
settings-shared-archive = Archive partagée
settings-postgresql-database-to-which-each = Une base PostgreSQL où chaque poste copie son historique, pour que l’Historique montre tous les postes.
settings-address-of-archive = Adresse de l’archive
settings-start-copying = Lancer la copie
settings-stop-copying = Arrêter la copie
settings-question = { $verb } ?
settings-close-this-desk = Fermer ce poste ?
settings-close-it-and-connect = Le fermer et se connecter
settings-connecting-closes-this-desk = La connexion ferme ce poste. Ses alarmes cessent de sonner, et aucune alerte ne lui parvient avant la réouverture de son profil.
settings-no-message-or-alert-will = Aucun message ni alerte n’arrivera à ce poste avant votre retour. Vos messages et votre historique sont conservés.
settings-outbox-still-holds-count-unsent-items =
    { $count ->
        [one] La file d’envoi contient encore { $count } élément non envoyé.
       *[other] La file d’envoi contient encore { $count } éléments non envoyés.
    }
settings-that-was-not-saved-type = Non enregistré. Saisissez une taille en mégaoctets, comme 25 ou 0.5, ou laissez vide.
settings-name-in-megabytes = { $name }, en mégaoctets
settings-mb = Mo
settings-audit-trail = Piste d’audit
settings-finds-what-was-altered-or-removed = Détecte ce qui a été modifié ou retiré. Seule l’empreinte de tête d’un rapport ou d’une sauvegarde antérieurs révèle une fin tronquée.
settings-earlier-head = Tête antérieure
settings-earlier-head-optional = Tête antérieure (facultatif)
settings-verify = Vérifier
settings-verification = Vérification
settings-intact = Intacte.
settings-not-intact =
    { $count ->
        [one] Altérée : { $count } anomalie.
       *[other] Altérée : { $count } anomalies.
    }
settings-entries-checked = Entrées vérifiées : { $count }.
settings-removed-by-retention = Supprimées par la durée de conservation : { $count }.
settings-head-code = Tête : { $code }
settings-start-at-login = Lancement à l’ouverture de session
settings-closed-console-hears-nothing = Une console fermée ne reçoit aucune alerte.
settings-open-when-i-log-in = Ouvrir avec ma session sur cet ordinateur
settings-diagnostics = Diagnostic
settings-zip-for-whoever-helps = Un ZIP des journaux, du profil et des réglages, pour la personne qui vous aide. Il vous nomme, ainsi que les serveurs, et ne contient ni mot de passe ni message.
settings-save-diagnostics = Enregistrer le diagnostic
settings-gathering-diagnostics = Préparation du diagnostic…
settings-tester-tools = Outils de test
settings-tester-tools-are = Trace, Labo, adresses, empreintes et chemins. Une simulation les affiche de toute façon.
settings-show-tester-tools = Afficher les outils de test
