### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

chasing-deadline-button = Échéance…
chasing-deadline = Échéance
chasing-remove-deadline = Retirer l’échéance
chasing-set-deadline = Fixer l’échéance
chasing-it-counts-from-now = Elle court dès maintenant. Chaque relance a le même délai ; après la dernière, les manquants vous sont signalés.
chasing-no-deadline = Sans échéance
chasing-if-someone-still-lacks-it = S’il manque encore quelqu’un
chasing-overdue-since-time =
    { $count ->
        [0] En retard depuis { $time }
        [one] En retard depuis { $time }, { $count } relance restante
       *[other] En retard depuis { $time }, { $count } relances restantes
    }
chasing-due-at-time =
    { $count ->
        [0] Attendu à { $time }
        [one] Attendu à { $time }, { $count } relance restante
       *[other] Attendu à { $time }, { $count } relances restantes
    }
chasing-sent-offers-times = Envoyé { $offers } fois
chasing-name-is-overdue = { $name } pour { $party } est en retard.
chasing-missing = Manquants : { $missing }.
chasing-no-reply-from = Sans réponse : { $missing }.
chasing-replies-due =
    { $missed ->
        [yes] en retard depuis { $time }
       *[no] avant { $time }
    }
chasing-count-repeats-left =
    { $count ->
        [one] { $count } relance restante
       *[other] { $count } relances restantes
    }
chasing-overdue = En retard
chasing-send-again = Renvoyer
chasing-send-again-to-count = Renvoyer à { $count }
chasing-include-count-who-rejected = Inclure { $count } refus
chasing-due-in-minutes-min = Sous { $minutes } min
chasing-due-in-hours-h = Sous { $hours } h
chasing-then-send-again-up =
    { $count ->
        [0] Puis me prévenir
        [one] Puis renvoyer une fois
       *[other] Puis renvoyer jusqu’à { $count } fois
    }
chasing-goes-again-on-return = En retard ou relancé, il repart de lui-même vers une unité déconnectée dès son retour.
