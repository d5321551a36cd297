package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIContext;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.contexts.uitopia.model.ProMResource;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.events.ProvidedObjectLifeCycleListener;
import org.processmining.framework.providedobjects.ProvidedObjectDeletedException;
import org.processmining.framework.providedobjects.ProvidedObjectID;
import org.processmining.framework.providedobjects.ProvidedObjectManager;
import org.processmining.framework.util.Pair;

/** The desktop program's list of objects: their names, and which are favourites. A script has no such list. */
final class Workspace {
    private static final String DESKTOP_CONTEXT = "org.processmining.contexts.uitopia.UIPluginContext";
    private static final String OUR_PLUGINS = "Native ";
    /** ProM holds its listeners weakly, so these are kept here until their object has come. */
    private static final Set<FavouriteOnArrival> WAITING = ConcurrentHashMap.newKeySet();

    private Workspace() {}

    /**
     * Whether the desktop program has started one of our plug-ins. Another package's plug-in may call ours with its own
     * context, and keeps its names and exceptions. The class goes by name, since a script may run without it.
     */
    static boolean isDesktop(PluginContext context) {
        return DESKTOP_CONTEXT.equals(context.getClass().getName())
                && Optional.ofNullable(context.getPluginDescriptor())
                        .map(Pair::getFirst)
                        .filter(running -> running.getName().startsWith(OUR_PLUGINS))
                        .isPresent();
    }

    static <T> List<T> all(PluginContext context, Class<T> type) {
        return labels(context).keySet().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .collect(Collectors.toList());
    }

    /** A script has no names. */
    static Optional<String> wholeNameOf(PluginContext context, XLog log) {
        return Optional.ofNullable(labels(context).get(log));
    }

    static String nameOf(PluginContext context, XLog log) {
        return ResultNames.ofInput(wholeNameOf(context, log).orElse("the log"));
    }

    static String nameOf(PluginContext context, NetSource net) {
        return ResultNames.ofInput(labels(context).getOrDefault(net.original(), "the net"));
    }

    /** Names the plug-in's result with this index. */
    static void name(PluginContext context, int result, String name) {
        if (isDesktop(context)) {
            context.getFutureResult(result)
                    .setLabel(ResultNames.among(labels(context).values(), name));
        }
    }

    /** Makes a result a favourite once the plug-in has returned it. ProM does that for only one result. */
    static void favour(PluginContext context, Object result) {
        if (isDesktop(context)) {
            FavouriteOnArrival listener = new FavouriteOnArrival((UIPluginContext) context, result);
            WAITING.add(listener);
            context.getProvidedObjectManager()
                    .getProvidedObjectLifeCylceListeners()
                    .add(listener);
        }
    }

    /** Adds an object that is not among the plug-in's results. */
    static <T> void addFavourite(UIPluginContext context, String name, T object, Class<T> type) {
        favour(context, object);
        context.getProvidedObjectManager()
                .createProvidedObject(ResultNames.among(labels(context).values(), name), object, type, context);
    }

    /** Adds an object for a view, whose plug-in has ended. */
    static <T> void addFromView(PluginContext context, String name, T object, Class<T> type) {
        context.getProvidedObjectManager().createProvidedObject(name, object, type, context);
        if (DESKTOP_CONTEXT.equals(context.getClass().getName())) {
            Optional.ofNullable(((UIPluginContext) context)
                            .getGlobalContext()
                            .getResourceManager()
                            .getResourceForInstance(object))
                    .ifPresent(listed -> listed.setFavorite(true));
        }
    }

    /** By identity, since a log is equal to any other with the same traces. */
    private static Map<Object, String> labels(PluginContext context) {
        Map<Object, String> labels = new IdentityHashMap<>();
        if (isDesktop(context)) {
            ProvidedObjectManager objects = context.getProvidedObjectManager();
            for (ProvidedObjectID id : new ArrayList<>(objects.getProvidedObjects())) {
                try {
                    labels.put(objects.getProvidedObjectObject(id, false), objects.getProvidedObjectLabel(id));
                } catch (ProvidedObjectDeletedException removedMeanwhile) {
                    continue;
                }
            }
        }
        return labels;
    }

    private static final class FavouriteOnArrival implements ProvidedObjectLifeCycleListener {
        private final UIContext desktop;
        private final Object awaited;

        FavouriteOnArrival(UIPluginContext context, Object awaited) {
            this.desktop = context.getGlobalContext();
            this.awaited = awaited;
        }

        @Override
        public void providedObjectFutureReady(ProvidedObjectID id) {
            // ProM's own listener came first, and has listed the object.
            ProMResource<?> listed = desktop.getResourceManager().getResourceForInstance(awaited);
            if (listed != null && WAITING.remove(this)) {
                listed.setFavorite(true);
            }
        }

        @Override
        public void providedObjectCreated(ProvidedObjectID id, PluginContext context) {}

        @Override
        public void providedObjectNameChanged(ProvidedObjectID id) {}

        @Override
        public void providedObjectObjectChanged(ProvidedObjectID id) {}

        @Override
        public void providedObjectDeleted(ProvidedObjectID id) {}
    }
}
