package org.processmining.contexts.uitopia.annotations;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

@Retention(RetentionPolicy.RUNTIME)
public @interface UITopiaVariant {
    String uiLabel() default "Use Plugin Name";

    String affiliation();

    String email();

    String author();
}
