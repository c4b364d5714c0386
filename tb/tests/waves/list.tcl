# Prints what GTKWave shows: the view, the markers, and then every trace with its
# value at the layout's cursor, or at the end if there is no cursor.
puts "view [gtkwave::getWindowStartTime] [gtkwave::getWindowEndTime]"
foreach letter {A B} { puts "marker $letter [gtkwave::getNamedMarker $letter]" }
puts "times [gtkwave::getMinTime] [gtkwave::getMaxTime] [gtkwave::getTimeDimension]s"
if {[gtkwave::getMarker] < 0} { gtkwave::setMarker [gtkwave::getMaxTime] }
for {set i 0} {$i < [gtkwave::getTotalNumTraces]} {incr i} {
  set value [gtkwave::getTraceValueAtMarkerFromIndex $i]
  if {$value ne ""} { puts "trace [gtkwave::getTraceNameFromIndex $i] = $value" }
}
gtkwave::/File/Quit
