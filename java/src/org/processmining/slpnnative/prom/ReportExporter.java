package org.processmining.slpnnative.prom;

import java.io.File;
import org.processmining.contexts.uitopia.annotations.UIExportPlugin;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.framework.plugin.annotations.PluginVariant;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.prom.view.CaseLog;

/** Exports a result as one HTML page. In a script it is {@code native_export_report(result, new File(name))}. */
@Plugin(
        name = "Native export report",
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {"Stochastic conformance", "File"},
        returnLabels = {},
        returnTypes = {})
@UIExportPlugin(description = "HTML report (slpn-native)", extension = "html")
public final class ReportExporter {
    /** ProM makes an instance to call a plug-in on. */
    public ReportExporter() {}

    /** Writes the report on the result's net and log. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    public void export(PluginContext context, ConformanceResult result, File file) {
        long started = System.nanoTime();
        CaseLog.writeReport(result, file.toPath());
        PluginRun.letScriptCatchUp(context, started);
    }
}
