### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

emergencies-acknowledge = Acquitter
emergencies-duration-ago = il y a { $duration }
emergencies-alerts-on-group = Alertes sur { $group }
emergencies-no-position = Sans position
emergencies-raised-time = Déclenchée à { $time }
emergencies-acknowledged-time = acquittée à { $time }
emergencies-not-acknowledged = non acquittée
emergencies-end = Lever
emergencies-cancel-alert = Annuler l’alerte
emergencies-group = le groupe
emergencies-end-on-group =
    { $priority ->
        [imminent-peril] Lever le péril imminent sur { $group } ?
       *[emergency] Lever l’urgence sur { $group } ?
    }
emergencies-end-state =
    { $priority ->
        [imminent-peril] Lever le péril imminent
       *[emergency] Lever l’urgence
    }
emergencies-every-member-is-told = Tous les membres sont avertis de la fin, et les messages du groupe perdent leur priorité. L’alerte d’une unité reste jusqu’à son annulation.
emergencies-cancel-your-alert = Annuler votre alerte ?
emergencies-cancel-alert-of-user = Annuler l’alerte de { $user } ?
emergencies-cancel-the-alert = Annuler l’alerte
emergencies-everyone-in-group-is-told = La fin de l’alerte est annoncée à tous dans { $group }. Ne le faites que si plus aucune aide n’est nécessaire.
emergencies-everyone-alerted-is-told = La fin de l’alerte est annoncée à tous ceux qui l’ont reçue. Ne le faites que si plus aucune aide n’est nécessaire.
emergencies-it-is-withdrawn = Le serveur ne l’a pas reçue. Elle est retirée, et aucun secours n’est appelé.
emergencies-this-has-not-been-cancelled = Elle n’a pas été annulée. La clore la retire de ce poste seulement, sans prévenir personne.
emergencies-close-this-alarm = Clore cette alarme
emergencies-close-alarm = Clore l’alarme
emergencies-what-was-it = De quoi s’agissait-il ?
emergencies-note = Note
emergencies-kept-in-emergency-log = Conservée au journal des urgences, avec votre nom.
emergencies-count-open = { $count } en cours
emergencies-open-alarms = Alarmes en cours
emergencies-no-open-alarms = Aucune alarme en cours
emergencies-alert-shows-at-top = Une alerte reste en haut de chaque écran jusqu’à sa clôture.
emergencies-alerts-cannot-reach-this-desk = Les alertes n’arrivent pas à ce poste
emergencies-off-network = Hors réseau, seules les alertes émises à proximité arrivent à ce poste. Veillez aussi la radio.
emergencies-none-was-open-when-link = Aucune n’était en cours à la perte de la liaison. Veillez la radio jusqu’à son retour.
emergencies-emergency-log = Journal des urgences
emergencies-log = Journal
emergencies-what = Quoi
emergencies-by = Par
emergencies-nothing-logged-yet = Journal vide
emergencies-every-alarm = Chaque alarme et chaque action sont consignées ici, avec l’auteur et l’heure.
emergencies-log-entries = Entrées du journal
emergencies-group-state = État du groupe
emergencies-unit-alert = Alerte de l’unité
emergencies-priority-since-time = { $priority } depuis { $time }.
emergencies-state-not-confirmed = { $state }, à confirmer
emergencies-you-are-in-emergency = Vous êtes en urgence : ceci en est une aussi.
emergencies-asked-for-priority =
    { $priority ->
        [normal] Priorité normale demandée
        [imminent-peril] Péril imminent demandé
       *[emergency] Urgence demandée
    }
emergencies-priority-granted = Priorité accordée
emergencies-raise-priority = Relever la priorité…
emergencies-cancel-priority = Annuler la priorité…
emergencies-raise-priority-question =
    { $subject ->
        [session] Relever la priorité de cette session ?
       *[transfer] Relever la priorité de ce transfert ?
    }
emergencies-raise-to-priority =
    { $priority ->
        [imminent-peril] Passer en péril imminent
       *[emergency] Passer en urgence
    }
emergencies-cancel-state-question =
    { $priority ->
        [imminent-peril] Annuler le péril imminent ?
       *[emergency] Annuler l’urgence ?
    }
emergencies-cancel-state =
    { $priority ->
        [imminent-peril] Annuler le péril imminent
       *[emergency] Annuler l’urgence
    }
emergencies-goes-on-at-normal =
    { $subject ->
        [session] La session continue en priorité normale.
       *[transfer] Le transfert continue en priorité normale.
    }
emergencies-this-also-ends-emergency-on-party =
    { $priority ->
        [imminent-peril] Cela lève aussi le péril imminent sur { $party }, et tous les membres en sont avertis.
       *[emergency] Cela lève aussi l’urgence sur { $party }, et tous les membres en sont avertis.
    }
emergencies-there-is-no-link = Pas de liaison. L’alerte attendra son retour : utilisez aussi la radio.
emergencies-raise-alert = Alerter
emergencies-raise-emergency-alert-on-name = Déclencher une alerte d’urgence sur { $name } ?
emergencies-raise-the-alert = Déclencher l’alerte
emergencies-everyone-told-of-alert =
    { $located ->
        [yes] Tous dans { $name } sont avertis que vous avez besoin d’aide, avec la position de ce poste. Tous vos envois seront ensuite des urgences, jusqu’à ce que vous y mettiez fin.
       *[no] Tous dans { $name } sont avertis que vous avez besoin d’aide, sans position. Tous vos envois seront ensuite des urgences, jusqu’à ce que vous y mettiez fin.
    }
emergencies-announcement = { $priority } : { $who }. { $what }.
emergencies-alarms = Alarmes
emergencies-count-more-alarms-unseen =
    { $count ->
        [one] { $count } autre alarme, dont { $unseen } à acquitter
       *[other] { $count } autres alarmes, dont { $unseen } à acquitter
    }
emergencies-count-more-alarms =
    { $count ->
        [one] { $count } autre alarme
       *[other] { $count } autres alarmes
    }
emergencies-count-still-open =
    { $count ->
        [one] { $count } alarme est encore en cours.
       *[other] { $count } alarmes sont encore en cours.
    }
emergencies-your-alert-has-not-gone = Votre alerte n’est pas partie, et ne peut pas atteindre le réseau en votre absence. Appelez les secours par radio.
emergencies-show-all-count = Voir les { $count }
emergencies-alarms-may-be-missing-here = Des alarmes peuvent manquer ici.
emergencies-count-more-to-acknowledge = Encore { $count } à acquitter.
emergencies-group-effect =
    { $priority ->
        [imminent-peril] { $party } passe alors en péril imminent.
       *[emergency] { $party } passe alors en urgence.
    }
emergencies-normal = Normale
emergencies-real = Réelle
emergencies-false-alarm = Fausse alerte
emergencies-test = Essai
emergencies-whole-group = Tout le groupe, déclenché par { $user }
emergencies-unknown-group = Groupe inconnu
emergencies-user-as-alias = { $user } comme { $alias }
emergencies-alert-on-no-group = Alerte sans groupe
emergencies-message-to-you = Message pour vous
emergencies-message-to-group = Message pour { $group }
emergencies-declared-to-you = Déclaration pour vous
emergencies-no-details = Aucun détail
emergencies-declared-on-group = Déclaration sur { $group }
emergencies-ad-hoc-alert = Alerte ad hoc
emergencies-ad-hoc-alert-about = Alerte ad hoc : { $about }
emergencies-not-sent = Non envoyée
emergencies-trying-again = Nouvel essai
emergencies-not-sent-yet = Pas encore envoyée : pas de liaison
emergencies-refused-no-help-was-called = Refusée : aucun secours appelé
emergencies-over =
    { $kind ->
        [group] Levée
       *[other] Annulée
    }
emergencies-over-by =
    { $kind ->
        [group] Levée par { $user }
       *[other] Annulée par { $user }
    }
emergencies-state-not-yet-seen = { $state }, pas encore vue
emergencies-ending = Levée en cours
emergencies-cancelling = Annulation en cours
emergencies-not-confirmed-since-time = Non confirmée depuis { $time }
emergencies-moved = Déplacée
emergencies-refused = Refusée ou non confirmée
emergencies-asked-to-cancel = Annulation demandée
emergencies-unknown-alert-cancelled = Alerte inconnue annulée
emergencies-own-emergency-began = Début d’urgence du poste
emergencies-own-emergency-ended = Fin d’urgence du poste
emergencies-link-lost = Liaison perdue
emergencies-link-alarm-silenced = Alarme de liaison coupée
emergencies-link-restored = Liaison rétablie
emergencies-could-not-hear = Écoute interrompue
emergencies-could-not-hear-group = Écoute de { $group } interrompue
emergencies-hearing-group-again = Écoute de { $group } rétablie
emergencies-act-with-verdict =
    { $verdict ->
        [real] { $act } : réelle
        [false-alarm] { $act } : fausse alerte
       *[test] { $act } : essai
    }
emergencies-ended = Levée
emergencies-what-on-group = { $what } sur { $group }
emergencies-what-from-user = { $what } de { $user }
emergencies-what-from-user-on-group = { $what } de { $user } sur { $group }
emergencies-close = Clore
