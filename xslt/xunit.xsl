<?xml version="1.0" encoding="UTF-8"?>
<!--
  Turns journal.xml into JUnit, with the verdicts of `burette convert`: one case per phase, a failure for a FAIL phase,
  and an error for a WARN phase, an unfinished test, or a test with no phase.
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="xml" encoding="UTF-8" indent="yes"/>

  <xsl:variable name="phases" select="/BEAKER_TEST/log//phase"/>

  <!-- One letter per case: the totals are then a matter of counting letters. -->
  <xsl:variable name="letters">
    <xsl:for-each select="/BEAKER_TEST/log//phase">
      <xsl:call-template name="letter"/>
    </xsl:for-each>
  </xsl:variable>

  <xsl:variable name="class">
    <xsl:variable name="dotted" select="translate(normalize-space(translate(/BEAKER_TEST/testname, '/. ', ' __')), ' ', '.')"/>
    <xsl:if test="not(contains($dotted, '.'))">tests.</xsl:if>
    <xsl:value-of select="$dotted"/>
    <xsl:if test="$dotted = ''">unknown</xsl:if>
  </xsl:variable>

  <!-- F failure, E error, U unfinished, S skipped, P pass. A failed assert outranks the result that a phase claims. -->
  <xsl:template name="letter">
    <xsl:variable name="waivers" select="count(ancestor::phase[@waived])"/>
    <xsl:variable name="failed" select="count(.//test[normalize-space(.) != 'PASS'][count(ancestor::phase[@waived]) = $waivers]) > 0"/>
    <xsl:choose>
      <xsl:when test="@result = 'ERROR'">E</xsl:when>
      <xsl:when test="@result = 'FAIL' or ($failed and not(@type = 'WARN'))">F</xsl:when>
      <xsl:when test="@result = 'WARN' or $failed">E</xsl:when>
      <xsl:when test="not(@result) or @result = '' or @result = 'unfinished'">U</xsl:when>
      <xsl:when test="@result = 'SKIP'">S</xsl:when>
      <xsl:when test="@result = 'PASS'">P</xsl:when>
      <xsl:otherwise>F</xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="/">
    <xsl:variable name="stopped" select="count(/BEAKER_TEST/problem | $phases[not(@result) or @result = '' or @result = 'unfinished']) > 0"/>
    <xsl:variable name="extra" select="number(count($phases) = 0 or ($stopped and not(contains($letters, 'U'))))"/>
    <xsl:variable name="failures" select="string-length(translate($letters, 'EUSP', ''))"/>
    <xsl:variable name="errors" select="string-length(translate($letters, 'FSP', '')) + $extra"/>
    <testsuites tests="{count($phases) + $extra}" failures="{$failures}" errors="{$errors}">
      <testsuite name="{normalize-space(/BEAKER_TEST/testname)}" tests="{count($phases) + $extra}" failures="{$failures}"
                 errors="{$errors}" skipped="{string-length(translate($letters, 'FEUP', ''))}">
        <xsl:apply-templates select="/BEAKER_TEST/log/phase"/>
        <xsl:if test="$extra = 1">
          <testcase name="(whole test)" classname="{$class}" time="0">
            <xsl:call-template name="problem"/>
          </testcase>
        </xsl:if>
      </testsuite>
    </testsuites>
  </xsl:template>

  <xsl:template match="phase">
    <xsl:param name="prefix" select="''"/>
    <xsl:variable name="letter"><xsl:call-template name="letter"/></xsl:variable>
    <xsl:variable name="own" select="string(@name)"/>
    <xsl:variable name="namesakes" select="count(preceding-sibling::phase[@name = $own])"/>
    <xsl:variable name="name">
      <xsl:value-of select="concat($prefix, $own)"/>
      <xsl:if test="$namesakes > 0"><xsl:value-of select="concat(' #', $namesakes + 1)"/></xsl:if>
    </xsl:variable>
    <testcase name="{$name}" classname="{$class}">
      <xsl:if test="@duration_ms">
        <xsl:attribute name="time"><xsl:value-of select="format-number(@duration_ms div 1000, '0.000')"/></xsl:attribute>
      </xsl:if>
      <xsl:choose>
        <xsl:when test="$letter = 'F'"><failure type="FAIL"><xsl:call-template name="failures"/></failure></xsl:when>
        <xsl:when test="$letter = 'E'"><error type="{@result}"><xsl:call-template name="failures"/></error></xsl:when>
        <xsl:when test="$letter = 'U'"><xsl:call-template name="problem"/></xsl:when>
        <xsl:when test="$letter = 'S'"><skipped message="{@reason}"/></xsl:when>
      </xsl:choose>
      <system-out>
        <xsl:for-each select="*[self::test or self::message]">
          <xsl:choose>
            <xsl:when test="self::test"><xsl:value-of select="concat('[', normalize-space(.), '] ', @message, '&#10;')"/></xsl:when>
            <xsl:otherwise><xsl:value-of select="concat('[', @severity, '] ', ., '&#10;')"/></xsl:otherwise>
          </xsl:choose>
        </xsl:for-each>
      </system-out>
    </testcase>
    <xsl:apply-templates select="phase">
      <xsl:with-param name="prefix" select="concat($name, ' / ')"/>
    </xsl:apply-templates>
  </xsl:template>

  <xsl:template name="failures">
    <xsl:variable name="failed" select=".//test[normalize-space(.) != 'PASS']"/>
    <xsl:attribute name="message">
      <xsl:for-each select="$failed"><xsl:if test="position() = 1"><xsl:value-of select="@message"/></xsl:if></xsl:for-each>
      <xsl:if test="count($failed) = 0"><xsl:value-of select="concat('The phase ended as ', @result)"/></xsl:if>
    </xsl:attribute>
    <xsl:for-each select="$failed">
      <xsl:value-of select="concat(@message, '&#10;')"/>
      <xsl:if test="@file"><xsl:value-of select="concat('  at ', @file, ':', @line, '&#10;')"/></xsl:if>
      <xsl:if test="@command"><xsl:value-of select="concat('  command: ', @command, '&#10;')"/></xsl:if>
      <xsl:if test="@output"><xsl:value-of select="concat('  output:&#10;', @output, '&#10;')"/></xsl:if>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="problem">
    <error type="ERROR">
      <xsl:attribute name="message">
        <xsl:choose>
          <xsl:when test="/BEAKER_TEST/problem"><xsl:value-of select="/BEAKER_TEST/problem/@message"/></xsl:when>
          <xsl:when test="count($phases) = 0">The test has no phase, so it checked nothing</xsl:when>
          <xsl:otherwise>The test did not finish</xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:value-of select="/BEAKER_TEST/problem"/>
    </error>
  </xsl:template>
</xsl:stylesheet>
