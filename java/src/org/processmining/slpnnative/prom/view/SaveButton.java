package org.processmining.slpnnative.prom.view;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.prefs.Preferences;
import javax.swing.JButton;
import javax.swing.JFileChooser;
import javax.swing.JOptionPane;
import javax.swing.SwingUtilities;
import javax.swing.filechooser.FileNameExtensionFilter;
import org.processmining.slpnnative.SlpnException;

/** Asks for a file in one of some formats, and writes it off Swing's thread. */
final class SaveButton {
    static final FileNameExtensionFilter CSV = new FileNameExtensionFilter("CSV (.csv)", "csv");
    static final FileNameExtensionFilter SLPN =
            new FileNameExtensionFilter("For ProM and Ebi, without waits (.slpn)", "slpn");
    static final FileNameExtensionFilter PNML = new FileNameExtensionFilter("Stochastic PNML (.pnml)", "pnml");

    static final FileNameExtensionFilter SVG = new FileNameExtensionFilter("Picture (.svg)", "svg");
    static final FileNameExtensionFilter HTML = new FileNameExtensionFilter("Web page (.html)", "html", "htm");
    private static final String LAST_FOLDER = "last export folder";

    private SaveButton() {}

    /** The suggested name has no extension. The first format is offered first. */
    static JButton of(String title, String name, Consumer<Path> write, FileNameExtensionFilter... formats) {
        JButton button = new JButton(title + "...");
        button.addActionListener(event -> {
            Preferences remembered = Preferences.userNodeForPackage(SaveButton.class);
            JFileChooser chooser = new JFileChooser(remembered.get(LAST_FOLDER, null));
            chooser.setDialogTitle(title);
            chooser.setAcceptAllFileFilterUsed(false);
            Arrays.stream(formats).forEach(chooser::addChoosableFileFilter);
            chooser.setSelectedFile(new File(chooser.getCurrentDirectory(), name));
            if (chooser.showSaveDialog(button) != JFileChooser.APPROVE_OPTION) {
                return;
            }
            File file = withExtension(
                    chooser.getSelectedFile(), (FileNameExtensionFilter) chooser.getFileFilter(), formats);
            if (mayWrite(file, button, title)) {
                remembered.put(LAST_FOLDER, file.getAbsoluteFile().getParent());
                button.setEnabled(false);
                new Thread(() -> save(write, file, button), "slpn-export").start();
            }
        });
        return button;
    }

    /** An extension that the user typed counts over the chosen format. */
    static File withExtension(File typed, FileNameExtensionFilter chosen, FileNameExtensionFilter... formats) {
        boolean hasOne = !typed.isDirectory() && Arrays.stream(formats).anyMatch(format -> format.accept(typed));
        return hasOne ? typed : new File(typed.getPath() + "." + chosen.getExtensions()[0]);
    }

    private static boolean mayWrite(File file, JButton button, String title) {
        String question = "Replace the existing file " + file.getName() + "?";
        return !file.exists()
                || JOptionPane.showConfirmDialog(button, question, title, JOptionPane.YES_NO_OPTION)
                        == JOptionPane.YES_OPTION;
    }

    private static void save(Consumer<Path> write, File file, JButton button) {
        try {
            write.accept(file.toPath());
        } catch (SlpnException | IllegalArgumentException | UnsupportedOperationException e) {
            SwingUtilities.invokeLater(() -> Advice.show(button, "Export failed", Advice.word(e)));
        } finally {
            SwingUtilities.invokeLater(() -> button.setEnabled(true));
        }
    }
}
