### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

composer-automatic-path = Automatique : { $path }
composer-requested-priority = Priorité demandée
composer-0-to-highest = 0 à { $highest }
composer-higher-goes-first-when-network = La plus haute passe d’abord quand le réseau est saturé.
composer-available-for-15-minutes = Disponible 15 minutes
composer-available-for-1-hour = Disponible 1 heure
composer-available-for-12-hours = Disponible 12 heures
composer-available-for-24-hours = Disponible 24 heures
composer-available-for-7-days = Disponible 7 jours
composer-available-for-usual-24-hours = Disponible 24 heures (défaut)
composer-availability-set-by-network = Durée fixée par le réseau
composer-attachment = Pièce jointe
composer-reading-file = Lecture du fichier…
composer-requested-priority-requestedpriority = Priorité demandée { $requestedPriority }
composer-copying-to-outbox = Copie vers la file d’envoi
composer-units-download-it-without-being-asked = Les unités le téléchargent d’office
composer-download-reports = Accusés
composer-each-unit-says-when = Chaque unité signale quand elle a le fichier
composer-availability = Disponibilité
composer-to-chosen-of-count-members =
    { $count ->
        [one] À { $chosen } sur { $count } membre :
       *[other] À { $chosen } sur { $count } membres :
    }
composer-to-all-count-members =
    { $count ->
        [one] Au seul membre :
       *[other] Aux { $count } membres :
    }
composer-and-count-more =
    { $count ->
        [one] et { $count } autre
       *[other] et { $count } autres
    }
composer-count-nearby = { $count } à proximité
composer-choose-members = Choisir les membres
composer-this-text-is-count-bytes =
    { $count ->
        [one] Ce texte dépasse de { $count } octet la limite de { $limit }. Raccourcissez-le ou envoyez-le en fichier.
       *[other] Ce texte dépasse de { $count } octets la limite de { $limit }. Raccourcissez-le ou envoyez-le en fichier.
    }
composer-this-text-is-over-count-bytes =
    { $count ->
        [one] Ce texte dépasse { $count } octet : il part en transfert direct, ce qui peut être plus long.
       *[other] Ce texte dépasse { $count } octets : il part en transfert direct, ce qui peut être plus long.
    }
composer-not-sent = Non envoyé : seules les alertes fonctionnent sur ce poste. Utilisez la radio.
composer-composer = Rédaction
composer-message-party = Écrire à { $party }
composer-send-status = Envoyer un statut
composer-goes-to-group-at-once = Part aussitôt vers le groupe.
composer-reports-for-this-text = Accusés pour ce texte
composer-nothing-can-be-sent-until = Aucun envoi possible tant que cette page ne joint pas la console.
composer-there-is-no-link = Pas de liaison. Vos envois attendront dans la file.
composer-no-member-is-heard-nearby = Aucun membre à proximité : l’envoi risque de n’atteindre personne.
composer-this-unit-is-not-heard-nearby = Unité hors de portée : l’envoi risque de n’atteindre personne.
composer-you-have-not-joined-this-group = Vous n’avez pas rejoint ce groupe : le serveur peut refuser.
composer-only-file-goes-to-chosen-members = Seul le fichier va aux membres choisis. Le texte va à tout le groupe.
composer-no-text-can-be-sent-here = Aucun texte ne peut être envoyé ici.
composer-goes-inside-live-session = Part dans la session en direct.
composer-goes-off-network = Part hors réseau, aux seules unités à proximité.
composer-continues-title = Suite de « { $title } »
composer-enter-sends = Entrée pour envoyer. Maj+Entrée pour aller à la ligne.
composer-choose-who-gets-file = Choisir qui reçoit le fichier
composer-find-member = Chercher un membre
composer-none = Aucun
composer-members = Membres
composer-no-member-has-that-name = Aucun membre de ce nom.
composer-chosen-of-members = Sélection : { $chosen } sur { $members }
composer-texts-are-not-allowed = Textes non autorisés
composer-sent-this-way = Par cette voie, la priorité ne change pas l’état du groupe. Seuls une session ou un transfert en direct le font.
composer-priority-notice = Avis de priorité
composer-you-are-in-emergency = Vous êtes en urgence.
composer-your-alert-has-not-been-sent = Votre alerte n’est pas partie.
composer-everything-that-you-send-is-emergency = Tous vos envois sont des urgences.
composer-your-alert-goes-with-it = Votre alerte part avec.
composer-end-my-emergency = Lever mon urgence
composer-end-your-emergency = Lever votre urgence ?
composer-your-alerts-are-cancelled = Vos alertes sont annulées et vos envois repassent en priorité normale. Un groupe reste en urgence tant qu’elle n’y est pas levée aussi.
composer-normal-priority = Priorité normale
composer-higher-priority = Priorité supérieure
composer-there-are-no-quick-texts = Aucun texte rapide. Ajoutez-en dans les Réglages.
composer-replying-to-sender = Réponse à { $sender } : { $excerpt }
composer-as-yourself = En votre nom
composer-as-name = En tant que { $name }
composer-send-as = Envoyer en tant que
composer-this-file-is-over-limit = Ce fichier dépasse la limite de { $sizeLimit }. Envoyez-en un plus petit.
composer-this-network-carries-no-files = Ce réseau ne transporte pas de fichier dans un message. Choisissez une autre voie.
composer-only-file-of-up = Un message ne peut contenir qu’un fichier de { $limit } au plus. Choisissez une autre voie.
composer-live-transfer-cannot-be-kept = Un transfert direct ne peut être gardé pour une durée fixée. Choisissez une autre voie, ou laissez le réseau fixer la durée.
composer-requested-priority-is-whole-number = La priorité demandée est un entier de 0 à { $highest }. Corrigez-la ou laissez vide.
composer-units-get-this-without-being-asked = Les unités le reçoivent d’office : le réseau rend obligatoires les fichiers jusqu’à { $limit }.
composer-this-is-over-limit = Au-delà des { $limit } reçus d’office : chaque unité doit l’accepter.
composer-choose-file-to-send = Choisir un fichier à envoyer
composer-remove-name = Retirer { $name }
composer-file-has-gone = Ce fichier n’est plus à sa place. Joignez-le à nouveau, ou retirez-le pour envoyer le reste.
composer-needs-reply = Réponse attendue
composer-send-needing-reply = Envoyer en demandant une réponse
composer-starts-new-conversation = Commence une nouvelle conversation
composer-role-is-not-active = Le rôle { $role } n’est pas actif : ceci part sous votre nom.
composer-draft-in-the-way = Un autre brouillon est en cours. Envoyez-le ou effacez-le, puis appuyez à nouveau sur Modifier.
composer-ad-hoc-takes-only-live = Un groupe ad hoc ne reçoit un fichier qu’en transfert direct. Choisissez cette voie sous Avancé.
