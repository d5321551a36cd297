<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "https://checkstyle.org/dtds/configuration_1_3.dtd">
<module name="Checker">
  <property name="charset" value="UTF-8"/>
  <property name="fileExtensions" value="java"/>
  <module name="FileTabCharacter"/>
  <module name="NewlineAtEndOfFile"/>
  <module name="FileLength"><property name="max" value="350"/></module>
  <module name="LineLength"><property name="max" value="120"/></module>
  
  <module name="SuppressionSingleFilter">
    <property name="files" value="java[/\\]generated[/\\]"/>
    <property name="checks" value="Length"/>
  </module>
  <!-- It is the list of all analyses with their overloads, and has no logic to move elsewhere. -->
  <module name="SuppressionSingleFilter">
    <property name="files" value="[/\\]Slpn\.java"/>
    <property name="checks" value="FileLength"/>
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="RedundantImport"/>
    <module name="UnusedLocalVariable"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="MissingSwitchDefault"/>
    <module name="StringLiteralEquality"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="NoFinalizer"/>
    <module name="OneStatementPerLine"/>
    <module name="ModifierOrder"/>
    <module name="ConstantName"/>
    <module name="MemberName"/>
    <module name="MethodName"/>
    <module name="MethodLength"><property name="max" value="60"/></module>
    <module name="MissingJavadocType"/>
    <module name="MissingJavadocMethod"/>
    <!-- Only the shipped API needs Javadoc. -->
    <module name="SuppressionXpathSingleFilter">
      <property name="files" value="[\\/](prom-declarations|tests|benches|examples)[\\/]|Main\.java"/>
      <property name="checks" value="MissingJavadoc"/>
    </module>
  </module>
</module>
