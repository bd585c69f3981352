### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

suite-extension = Extension { $extension }
suite-file-and-line = { $file }, ligne { $line }
suite-in-delay = en { $delay }
suite-show-its-trace = Voir sa trace
suite-run-this-case = Lancer ce cas
suite-line = Ligne { $line }
suite-expected = Attendu
suite-got = Obtenu
suite-nothing = Rien
suite-cases = Cas
suite-choose-all-of-title = Tout choisir dans { $title }
suite-count-cases-which = { $count } cas, hors exigences d’un serveur standard
suite-count-cases = { $count } cas
suite-choose-name = Choisir { $name }
suite-fault-for-suite = Panne pour la suite
suite-with-fault = Avec panne
suite-cases-that-it-meets-should-fail = Les cas touchés doivent échouer.
suite-no-fault = Sans panne
suite-use-this-fault = Utiliser cette panne
suite-standard = Norme
suite-extensions = Extensions
suite-cases-in-state =
    { $state ->
        [passed]
            { $count ->
                [one] { $count } réussi
               *[other] { $count } réussis
            }
        [failed] { $count } en échec
        [skipped]
            { $count ->
                [one] { $count } ignoré
               *[other] { $count } ignorés
            }
        [waiting] { $count } en attente
       *[not-run]
            { $count ->
                [one] { $count } non lancé
               *[other] { $count } non lancés
            }
    }
suite-running = En cours
suite-run-ticked-chosen = Lancer la sélection ({ $ticked })
suite-run-all = Tout lancer
suite-untick-all = Tout décocher
suite-search-by-name-or-clause = Nom ou clause
suite-only-failed = Échecs seuls
suite-export-as-junit = Exporter en JUnit
suite-no-case-matches = Aucun cas ne correspond
suite-only-those-that-failed-are-shown = Seuls les échecs sont affichés.
suite-try-fewer-words = Essayez moins de mots.
suite-case = Cas
suite-select-case-to-see-its-steps = Choisissez un cas pour voir ses étapes
suite-each-runs-on-fresh-lab = Chacun tourne dans un labo neuf, sans gêner ce poste ni son labo.
suite-not-run = Non lancé
suite-fault = Panne
suite-the-lab = Le labo
