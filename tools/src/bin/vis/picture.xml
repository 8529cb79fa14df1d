{# The robots rest for a moment before the first command and after the last. #}
{% set rest = 12 %}
{% set length = scene.commands|length + 2 * rest %}
<svg xmlns="http://www.w3.org/2000/svg" viewBox="-.2 -.2 30.4 30.4" width="360" height="360">
<title>{{ scene.robots|length }} robots, score {{ scene.score }}, lower bound {{ scene.lower_bound }}</title>
{% include "board.xml" %}

<g transform="translate(.5 .5)">
{% for robot in scene.robots %}
{% set first, last = robot.track|first, robot.track|last %}
<circle r=".36" fill="hsl({{ robot.hue }},65%,40%)" transform="translate({{ first[1] }} {{ first[2] }})"><animateTransform attributeName="transform" type="translate" repeatCount="indefinite" dur="{{ length / 10 }}s" keyTimes="0;{% for point in robot.track %}{{ ((point[0] + rest) / length)|round(5) }};{% endfor %}1" values="{{ first[1] }} {{ first[2] }};{% for point in robot.track %}{{ point[1] }} {{ point[2] }};{% endfor %}{{ last[1] }} {{ last[2] }}"/></circle>
{% endfor %}
</g>
</svg>
