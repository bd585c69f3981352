/*
 * A small window that offers one file for dragging, as a GTK file manager does.
 * Usage: drag-source FILE X Y
 *
 * Prints "ready" once it is shown, and "accepted" once a window under a drag would take the file.
 */
#include <gtk/gtk.h>
#include <stdlib.h>

static gboolean on_shown(void) {
    g_print("ready\n");
    return GDK_EVENT_PROPAGATE;
}

/* GTK has no signal for the target's answer, so the drag is polled. */
static gboolean report_acceptance(gpointer drag) {
    if (gdk_drag_context_get_selected_action(drag) == 0) return G_SOURCE_CONTINUE;
    g_print("accepted\n");
    return G_SOURCE_REMOVE;
}

static void on_drag_begin(GtkWidget *source, GdkDragContext *drag) {
    g_timeout_add_full(G_PRIORITY_DEFAULT, 20, report_acceptance, g_object_ref(drag), g_object_unref);
}

static void on_data_wanted(GtkWidget *source, GdkDragContext *drag, GtkSelectionData *data,
                           guint target, guint time, gpointer uris) {
    gtk_selection_data_set_uris(data, uris);
}

int main(int argc, char **argv) {
    gtk_init(&argc, &argv);
    if (argc != 4) return EXIT_FAILURE;
    char *uris[] = {g_filename_to_uri(argv[1], NULL, NULL), NULL};

    GtkWidget *file = gtk_button_new_with_label("File");
    gtk_drag_source_set(file, GDK_BUTTON1_MASK, NULL, 0, GDK_ACTION_COPY);
    gtk_drag_source_add_uri_targets(file);
    g_signal_connect(file, "drag-begin", G_CALLBACK(on_drag_begin), NULL);
    g_signal_connect(file, "drag-data-get", G_CALLBACK(on_data_wanted), uris);

    GtkWidget *window = gtk_window_new(GTK_WINDOW_TOPLEVEL);
    gtk_window_set_title(GTK_WINDOW(window), "Drag source");
    gtk_window_set_default_size(GTK_WINDOW(window), 120, 80);
    gtk_window_move(GTK_WINDOW(window), atoi(argv[2]), atoi(argv[3]));
    gtk_container_add(GTK_CONTAINER(window), file);
    g_signal_connect(window, "map-event", G_CALLBACK(on_shown), NULL);

    gtk_widget_show_all(window);
    gtk_main();
    return EXIT_SUCCESS;
}
