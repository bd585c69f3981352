/* Stands in for a panel that shows tray icons, by taking its name on the session bus. */

#include <gio/gio.h>

int main(void) {
  g_bus_own_name(G_BUS_TYPE_SESSION, "org.kde.StatusNotifierWatcher", G_BUS_NAME_OWNER_FLAGS_NONE,
                 NULL, NULL, NULL, NULL, NULL);
  g_main_loop_run(g_main_loop_new(NULL, FALSE));
}
