package io.renderfarm.server.imaging;

import io.renderfarm.api.Engine;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A test of the contract that both engines keep. It takes the engine as its first parameter. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@EnumSource(
        value = Engine.class,
        names = {"VIPS", "JAVA"})
@interface OnBothEngines {}
