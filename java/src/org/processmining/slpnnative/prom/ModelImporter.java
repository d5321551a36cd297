package org.processmining.slpnnative.prom;

import java.io.IOException;
import java.io.InputStream;
import org.processmining.contexts.uitopia.annotations.UIImportPlugin;
import org.processmining.framework.abstractplugins.AbstractImportPlugin;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** Imports a process tree, BPMN or a directly-follows model. In a script it is {@code native_import_model(file)}. */
@Plugin(
        name = "Native import model",
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {"File"},
        returnLabels = {Credits.SLPN},
        returnTypes = {StochasticLabelledPetriNetSimpleWeights.class})
@UIImportPlugin(
        description = "BPMN, process tree or directly-follows model, as a net (slpn-native)",
        extensions = {"bpmn", "sbpmn", "ptml", "ptree", "sptree", "dfm", "sdfm", "dfg"})
public final class ModelImporter extends AbstractImportPlugin {
    /** ProM makes an instance to call a plug-in on. */
    public ModelImporter() {}

    @Override
    protected Object importFromStream(PluginContext context, InputStream input, String filename, long bytes)
            throws IOException {
        return NetFiles.read(context, input, filename);
    }
}
